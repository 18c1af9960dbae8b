import type { Chunk } from '@tickframe/chunk';
import { type ColumnReader, RedirectedColumn, type StoredColumn } from '@tickframe/column-source';
import type { RowSequence } from '@tickframe/rowset';
import type { ColumnName, Table } from '@tickframe/table';
import { derive, NAMES_USAGE, namesOf, type TableNode } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { AggregationNode } from './aggregation-node.js';
import { GroupedNode } from './grouped-node.js';
import { type End, type EndRows, endRowsOf } from './operators/end-rows.js';
import { first, last } from './specs/ends.js';

/** Shows the source's own cells, through the key of each group's end row. */
class EndRowNode extends GroupedNode {
  private readonly ends: EndRows;
  private readonly sourceKeys: StoredColumn = this.store('float64');
  private readonly sourceKeyReader: ColumnReader = this.own(this.sourceKeys.reader());

  constructor(
    source: TableNode,
    keys: readonly string[],
    private readonly others: readonly string[],
    private readonly end: End,
  ) {
    super(source, keys, { name: `${end}By`, isSettled: end === 'first', shiftsTouch: true });
    this.ends = endRowsOf(this.operators, end, source.changes === 'any');
    for (const name of others) this.addColumn(name, new RedirectedColumn(source.column(name), this.sourceKeys));
    this.load();
  }

  protected readsModified(): boolean {
    return true;
  }

  protected writeNew(groups: RowSequence, slots: Int32Array): void {
    this.sourceKeys.write(groups, this.endKeys(slots, groups.size));
  }

  protected rewrite(groups: RowSequence, slots: Int32Array, changed: Int32Array, columns: Set<string>): void {
    const { removed, shifts, modified, modifiedColumns } = this.source.update!;
    const before = this.sourceKeyReader.getChunk(groups).float64;
    const now = this.endKeys(slots, groups.size);
    let anyReplaced = false;
    let anyEdited = false;
    for (let i = 0, keys = now.float64; i < groups.size; i++) {
      const isReplaced = shifts.applyToKey(before[i]) !== keys[i] || removed.has(before[i]);
      const isEdited = !isReplaced && modified.has(keys[i]);
      changed[i] = Number(isReplaced || isEdited);
      anyReplaced ||= isReplaced;
      anyEdited ||= isEdited;
    }
    if (anyReplaced || shifts.size > 0) this.sourceKeys.write(groups, now);
    for (const name of this.others) if (anyReplaced || (anyEdited && modifiedColumns.has(name))) columns.add(name);
  }

  private endKeys(slots: Int32Array, size: number): Chunk {
    const out = this.valueBuffer.take('float64', size);
    for (let i = 0, { ends, end } = this, keys = out.float64; i < size; i++) keys[i] = ends.keyAt(end, slots[i])!;
    return out;
  }
}

function endBy<Row extends object>(table: Table<Row>, keys: readonly string[], end: End): Table<Row> {
  return derive(table, (source) => {
    const names = namesOf(keys, 'the keys');
    const others = [...source.columns.keys()].filter((name) => !names.includes(name));
    if (source.changes !== 'blink') return new EndRowNode(source, names, others, end);
    const specs = others.map((name) => [name, end === 'first' ? first(name) : last(name)] as const);
    return new AggregationNode(source, specs, names, { name: `${end}By`, isSettled: end === 'first' });
  });
}

/** The first row of each key, with the key columns first. */
export function firstBy<Row extends object>(table: Table<Row>, keys: readonly ColumnName<Row>[] = []): Table<Row> {
  checkArguments('firstBy', arguments, 2, NAMES_USAGE);
  return endBy(table, keys, 'first');
}

/** The last row of each key, with the key columns first. */
export function lastBy<Row extends object>(table: Table<Row>, keys: readonly ColumnName<Row>[] = []): Table<Row> {
  checkArguments('lastBy', arguments, 2, NAMES_USAGE);
  return endBy(table, keys, 'last');
}
