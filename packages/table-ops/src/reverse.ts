import type { WritableChunk } from '@tickframe/chunk';
import { ComputedColumn, RedirectedColumn } from '@tickframe/column-source';
import {
  MAX_KEY,
  type ReadonlyRowSet,
  type RowSequence,
  type RowSet,
  SequentialBuilder,
  ShiftListBuilder,
} from '@tickframe/rowset';
import { Table, type TableUpdate } from '@tickframe/table';
import { appendMoves, derive, DerivedNode, type TableNode } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';

/** Keys up to this are small integers to a JavaScript engine, and most tables never pass it. */
const FIRST_PIVOT = 2 ** 30 - 1;

/** The source's key for each row, which is the pivot less the row's own key. */
class MirrorColumn extends ComputedColumn<number> {
  readonly type = 'float64';
  pivot = FIRST_PIVOT;
  pivotBefore = FIRST_PIVOT;

  /** Raises the pivot if these source rows have passed it. */
  cover({ last = 0 }: ReadonlyRowSet): void {
    if (last > this.pivot) this.pivot = Math.min(MAX_KEY, 2 * last);
  }

  protected compute(keys: RowSequence, previous: boolean, { float64 }: WritableChunk): void {
    const pivot = previous ? this.pivotBefore : this.pivot;
    for (let i = 0; i < keys.size; i++) float64[i] = pivot - keys.at(i);
  }
}

class ReverseNode extends DerivedNode {
  private readonly mirror = new MirrorColumn();

  constructor(source: TableNode) {
    super(source, { name: 'reverse', changes: source.changes === 'append' ? 'add' : source.changes });
    const { mirror } = this;
    for (const [name, column] of source.columns) this.addColumn(name, new RedirectedColumn(column, mirror));
    mirror.cover(source.rows);
    this.rows.resetTo(mirrored(source.rows, (mirror.pivotBefore = mirror.pivot)));
  }

  override endCycle(): void {
    super.endCycle();
    this.mirror.pivotBefore = this.mirror.pivot;
  }

  protected onUpdate(update: TableUpdate): void {
    const { rows, mirror } = this;
    mirror.cover(this.source.rows);
    const { pivot, pivotBefore } = mirror;
    const removed = mirrored(update.removed, pivotBefore);
    const builder = new ShiftListBuilder();
    const moves = [...update.shifts]
      .reverse()
      .map(({ first, last, delta }) => ({ first: pivotBefore - last, last: pivotBefore - first, delta: -delta }));
    appendMoves(builder, rows.deleteAll(removed), { first: 0, last: pivotBefore, delta: pivot - pivotBefore }, moves);
    const change = { removed, shifts: builder.build(), added: mirrored(update.added, pivot) };
    change.shifts.apply(rows).addAll(change.added);
    this.rowsChanged(change);
    this.publish({ ...change, modified: mirrored(update.modified, pivot), modifiedColumns: update.modifiedColumns });
  }
}

function mirrored(rows: ReadonlyRowSet, pivot: number): RowSet {
  const bounds: number[] = [];
  const builder = new SequentialBuilder();
  rows.forEachRange((first, last) => void bounds.push(pivot - first, pivot - last));
  for (let i = bounds.length - 1; i > 0; i -= 2) builder.appendRange(bounds[i], bounds[i - 1]);
  return builder.build();
}

/** The rows from last to first. Nothing is copied. */
export function reverse<Row extends object>(table: Table<Row>): Table<Row> {
  // A program may call each of a list of verbs with the same two tables.
  if (!(arguments[1] instanceof Table)) checkArguments('reverse', arguments, 1);
  return derive(table, (source) => new ReverseNode(source));
}
