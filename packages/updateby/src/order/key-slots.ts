import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { ReaderSet } from '@tickframe/column-source';
import { KeyIndex } from '@tickframe/grouping';
import type { ReadonlyRowSet, RowSequence } from '@tickframe/rowset';
import type { TableNode } from '@tickframe/table/internal';
import { describeValue } from '@tickframe/values/internal';

/** Finds the slot of each row's key. */
export class KeySlots {
  readonly index: KeyIndex;
  private readonly readers: ReaderSet;
  private readonly chunkSlots = new ChunkBuffer();

  constructor(
    private readonly source: TableNode,
    readonly names: readonly string[],
  ) {
    this.index = new KeyIndex(
      names.map((name) => ({ name, type: source.column(name).type })),
      { isStatic: source.changes === 'none' },
    );
    this.readers = new ReaderSet(names.map((name) => source.column(name)));
  }

  /** A slot for each of `keys`, valid until the next call. */
  of(keys: RowSequence, previous = false): Int32Array {
    const slots = this.chunkSlots.ints(keys.size);
    this.index.assign(this.readers.getChunks(keys, previous), keys.size, slots);
    return slots;
  }

  /** A slot for each of `rows`, in `buffer`. */
  ofAll(rows: ReadonlyRowSet, buffer: ChunkBuffer, previous = false): Int32Array {
    const slots = buffer.ints(rows.size);
    rows.forEachSequence(chunkSize(), (keys, position) => {
      slots.set(this.of(keys, previous).subarray(0, keys.size), position);
    });
    return slots;
  }

  /** A row for a message, such as `row 7 (Sym = "ACME")`. */
  describeRow(rowKey: number): string {
    const key = this.names.map((name) => `${name} = ${describeValue(this.source.column(name).get(rowKey))}`);
    return `row ${this.source.rows.find(rowKey)}${key.length > 0 ? ` (${key.join(', ')})` : ''}`;
  }

  close(): void {
    this.readers.close();
    this.chunkSlots.close();
  }
}
