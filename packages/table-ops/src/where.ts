import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ColumnReader, IndexedColumn } from '@tickframe/column-source';
import { type CompiledFormula, compileFilter, type Filter } from '@tickframe/expression';
import { type ReadonlyRowSet, type RowSet, SequentialBuilder } from '@tickframe/rowset';
import type { Table, TableUpdate } from '@tickframe/table';
import { derive, DerivedNode, keysBefore, modifiesAny, type TableNode } from '@tickframe/table/internal';

class WhereNode extends DerivedNode {
  private readonly reader: ColumnReader;
  private readonly flags = this.own(new ChunkBuffer());

  constructor(
    source: TableNode,
    private readonly filter: CompiledFormula,
  ) {
    super(source, { name: 'where' });
    for (const [name, column] of source.columns) this.addColumn(name, column);
    this.reader = this.own(filter.column.reader());
    this.rows.resetTo(this.passing(source.rows));
  }

  protected onUpdate(update: TableUpdate): void {
    const { rows } = this;
    const removed = update.removed.intersection(rows);
    const shifts = update.shifts.restrictTo(rows.deleteAll(removed));
    shifts.apply(rows);
    const added = this.passing(update.added);
    let modified = update.modified.intersection(rows);
    if (modifiesAny(update, this.filter.reads)) {
      const passing = this.passing(update.modified);
      const leaving = modified.difference(passing);
      added.addAll(passing.difference(modified));
      modified = modified.difference(leaving);
      removed.addAll(keysBefore(update, leaving));
      rows.deleteAll(leaving);
    }
    rows.addAll(added);
    this.rowsChanged({ removed, shifts, added });
    this.publish({ removed, shifts, added, modified, modifiedColumns: update.modifiedColumns });
  }

  private passing(candidates: ReadonlyRowSet): RowSet {
    const { match } = this.filter;
    const column = match && this.source.column(match.column);
    if (match === undefined || !(column instanceof IndexedColumn)) return this.scan(candidates);
    return column.match(match.values, { invert: match.invert, within: candidates });
  }

  private scan(candidates: ReadonlyRowSet): RowSet {
    const builder = new SequentialBuilder();
    candidates.forEachSequence(chunkSize(), (keys) => {
      const { int32: verdicts, nulls, size } = this.reader.getChunk(keys);
      const flags = nulls === null ? verdicts : this.flags.ints(size);
      if (nulls !== null) for (let i = 0; i < size; i++) flags[i] = verdicts[i] & (nulls[i] ^ 1);
      builder.appendSequence(keys, flags);
    });
    return builder.build();
  }
}

/**
 * The rows for which every filter is true. A filter sees only the rows that passed those before it. One that is wholly
 * `==`, `!=` or `in` against constants uses the column's index, if `withIndex` gave it one.
 */
export function where<Row extends object>(table: Table<Row>, ...filters: Filter<NoInfer<Row>>[]): Table<Row> {
  return derive(table, (source) =>
    filters
      .map((filter) => compileFilter(filter, source.columns))
      .reduce<TableNode>((node, filter) => new WhereNode(node, filter), source),
  );
}
