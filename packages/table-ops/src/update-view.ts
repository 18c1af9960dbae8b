import type { CompiledFormula, Formula } from '@tickframe/expression';
import type { Named, Table, TableUpdate } from '@tickframe/table';
import { derive, DerivedNode, modifiesAny, type TableNode } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { addFormulas } from './add-formulas.js';
import type { Formulas, UpdatedRow } from './update.js';

class UpdateViewNode extends DerivedNode {
  private readonly reads: ReadonlySet<string>;

  constructor(
    source: TableNode,
    private readonly target: string,
    { column, reads, isCallback }: CompiledFormula,
  ) {
    super(source, { name: `updateView(${target})`, sharesRows: true });

    // A callback may not have run yet on the row that shows what else it reads.
    this.reads = isCallback ? new Set(source.columns.keys()) : reads;
    for (const [name, each] of new Map(source.columns).set(target, column)) this.addColumn(name, each);
  }

  protected onUpdate(update: TableUpdate): void {
    const modifiedColumns = new Set(update.modifiedColumns);
    if (modifiesAny(update, this.reads)) modifiedColumns.add(this.target);
    else modifiedColumns.delete(this.target);
    this.publish({ ...update, modifiedColumns });
  }
}

/** Like `update`, but stores nothing: a cell is computed whenever it is read, and an error in it reaches that reader. */
export function updateView<Row extends object, const F extends Formulas<Row>>(
  table: Table<Row>,
  formulas: F,
): Table<UpdatedRow<Row, F>> {
  checkArguments('updateView', arguments, 2);
  return derive(table, (source) =>
    addFormulas(source, formulas as Named<Formula<never>>, (...parts) => new UpdateViewNode(...parts)),
  );
}
