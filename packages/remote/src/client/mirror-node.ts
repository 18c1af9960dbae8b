import { chunkSize } from '@tickframe/chunk';
import type { StoredColumn } from '@tickframe/column-source';
import { type ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import type { Table } from '@tickframe/table';
import { TableNode } from '@tickframe/table/internal';
import type { UpdateGraph } from '@tickframe/update-graph';
import { TickframeError } from '@tickframe/values';
import type { DecodedUpdate } from '@tickframe/wire';
import { malformed } from '../errors.js';

/** A copy of a table on the server, under the same row keys. */
export class MirrorNode extends TableNode {
  private next: DecodedUpdate | null = null;
  private failure: Error | null = null;

  constructor(graph: UpdateGraph, { added, addedRows }: DecodedUpdate) {
    super({ name: 'remote', changes: 'any', graph });
    for (const { name, type } of addedRows.columns) {
      this.addColumn(name, Object.assign(this.store(type), { elementType: addedRows.column(name).elementType }));
    }
    this.rows.resetTo(added);
    this.rowsChanged();
    this.write(added, addedRows);
  }

  /** A cycle must run before the next call. */
  queue(update: DecodedUpdate, isSnapshot: boolean): void {
    this.next = isSnapshot ? { ...update, removed: this.rows.copy() } : update;
    this.requestCycle();
  }

  failWith(error: Error): void {
    this.failure = error;
    this.requestCycle();
  }

  protected run(): void {
    const { next: update, rows } = this;
    this.next = null;
    if (this.failure !== null) throw this.failure;
    if (update === null) return;
    const { removed, added, modified, addedRows, modifiedRows } = update;
    const { columns } = addedRows;
    if (
      columns.length !== this.columns.size ||
      columns.some(({ name, type }) => this.columns.get(name)?.type !== type)
    ) {
      throw new TickframeError('TYPE_MISMATCH', 'The served table now has other columns. Follow it again');
    }
    const expectedSize = rows.size - removed.size + added.size;
    this.changeRows({ removed, shifts: update.shifts, added });
    if (rows.size !== expectedSize || !modified.isSubsetOf(rows)) throw malformed('an update does not fit its table');
    this.write(added, addedRows);
    this.write(modified, modifiedRows);
    this.publish(update);
  }

  private write(keys: ReadonlyRowSet, values: Table): void {
    if (keys.size === 0) return;
    const positions = new RowSequence();
    for (const { name } of values.columns) {
      const column = this.column(name) as StoredColumn;
      const reader = values.column(name).reader();
      keys.forEachSequence(chunkSize(), (sequence, at) =>
        column.write(sequence, reader.getChunk(positions.setRange(at, sequence.size))),
      );
      reader.close();
    }
  }
}
