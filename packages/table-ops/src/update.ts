import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import type { ColumnReader, StoredColumn } from '@tickframe/column-source';
import { type CompiledFormula, type Formula, type FormulaValue } from '@tickframe/expression';
import type { ReadonlyRowSet } from '@tickframe/rowset';
import type { Named, NamedItems, Table, TableUpdate, WithColumns } from '@tickframe/table';
import { derive, DerivedNode, modifiesAny, type TableNode } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { addFormulas } from './add-formulas.js';

/** Formulas by the name of their column. A callback's type shows the source's columns; chain calls to type the new ones. */
export type Formulas<Row> = { readonly [name: string]: Formula<Row> } | readonly (readonly [string, Formula<Row>])[];

export type UpdatedRow<Row, F> = WithColumns<Row, { [Name in keyof NamedItems<F>]: FormulaValue<NamedItems<F>[Name]> }>;

/** Stores one formula's column. */
class UpdateNode extends DerivedNode {
  private readonly reader: ColumnReader;
  private readonly values: StoredColumn;
  private readonly flags = this.own(new ChunkBuffer());

  constructor(
    source: TableNode,
    private readonly target: string,
    private readonly formula: CompiledFormula,
  ) {
    super(source, { name: `update(${target})`, sharesRows: true });

    this.reader = this.own(this.formula.column.readerAs('words'));
    this.values = this.store(this.formula.column.type, this.formula.column.elementType).markComputed();
    for (const [name, column] of new Map(source.columns).set(target, this.values)) this.addColumn(name, column);
    this.rowsChanged();
    this.compute(source.rows);
  }

  protected onUpdate(update: TableUpdate): void {
    this.rowsChanged(update);
    const modifiedColumns = new Set(update.modifiedColumns);
    modifiedColumns.delete(this.target);
    if (modifiesAny(update, this.formula.reads) && this.recompute(update.modified)) modifiedColumns.add(this.target);
    this.compute(update.added);
    this.publish({ ...update, modifiedColumns });
  }

  private compute(rows: ReadonlyRowSet): void {
    rows.forEachSequence(chunkSize(), (keys) => this.values.write(keys, this.reader.getChunk(keys)));
  }

  /** Whether any value changed. */
  private recompute(rows: ReadonlyRowSet): boolean {
    let changed = false;
    rows.forEachSequence(chunkSize(), (keys) => {
      if (this.values.overwrite(keys, this.reader.getChunk(keys), this.flags.ints(keys.size))) changed = true;
    });
    return changed;
  }
}

/** Adds or replaces columns, and stores their values. A later formula sees the earlier ones. */
export function update<Row extends object, const F extends Formulas<Row>>(
  table: Table<Row>,
  formulas: F,
): Table<UpdatedRow<Row, F>> {
  checkArguments('update', arguments, 2);
  return derive(table, (source) =>
    addFormulas(source, formulas as Named<Formula<never>>, (...parts) => new UpdateNode(...parts)),
  );
}
