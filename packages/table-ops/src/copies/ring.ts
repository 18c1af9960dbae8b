import { RowSet, ShiftList } from '@tickframe/rowset';
import type { Table } from '@tickframe/table';
import { derive, type TableNode, wholeNumber } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import { CopyNode } from './copy-node.js';

/** Keeps the last rows that its source has added, in their order of arrival. Its keys slide and never shift. */
class RingNode extends CopyNode {
  private nextKey: number;

  constructor(
    source: TableNode,
    name: string,
    private readonly capacity: number,
  ) {
    super(source, { name, changes: capacity === Infinity ? 'append' : 'any', parents: [source] });
    const first = source.rows.slice(Math.max(0, source.rows.size - capacity));
    this.rows.resetTo(RowSet.flat((this.nextKey = first.size)));
    this.rowsChanged();
    this.copy(first, { firstKey: 0 });
  }

  protected run(): void {
    const { rows, capacity, nextKey } = this;
    const all = this.source.update!.added;
    const arriving = all.slice(Math.max(0, all.size - capacity));
    if (arriving.size === 0) return;
    const removed = rows.slice(0, Math.max(0, rows.size + arriving.size - capacity));
    const added = RowSet.range(nextKey, (this.nextKey += arriving.size) - 1);
    this.changeRows({ removed, shifts: ShiftList.empty, added });
    this.copy(arriving, { firstKey: nextKey });
    this.publish({ removed, added });
  }
}

function collect<Row extends object>(table: Table<Row>, name: string, capacity: number, otherwise: string): Table<Row> {
  return derive(table, (source) => {
    if (source.changes !== 'any') return new RingNode(source, name, capacity);
    const problem = `${name} needs a blink table or one that only adds rows, but this one can change and remove them`;
    throw new TickframeError('UNSUPPORTED', `${problem}. Use ${otherwise}.`);
  });
}

/** The last `n` rows that a blink table has carried. */
export function ring<Row extends object>(table: Table<Row>, n: number): Table<Row> {
  checkArguments('ring', arguments, 2);
  return collect(table, 'ring', wholeNumber(n, 'The row count'), 'blinkTable as the source, or tail');
}

/** All the rows that a blink table has carried. */
export function appendOnly<Row extends object>(table: Table<Row>): Table<Row> {
  checkArguments('appendOnly', arguments, 1);
  return collect(table, 'appendOnly', Infinity, 'blinkTable as the source');
}
