import type { StoredColumn } from '@tickframe/column-source';
import type { Changes, TableUpdate } from '@tickframe/table';
import { DerivedNode, invalidArgument, type TableNode } from '@tickframe/table/internal';
import { describeValue } from '@tickframe/values/internal';
import { Calculation } from './calculation.js';
import { looksAhead } from './rolling/window.js';
import { SourceInputs } from './source-inputs.js';
import type { Binding, OpSpec } from './spec.js';

/** The source's rows and columns, with a stored column for each spec. */
export class UpdateByNode extends DerivedNode {
  /** Null for a static table, which keeps only its results. */
  private readonly calculation: Calculation | null;
  private readonly results = new Map<string, StoredColumn>();

  constructor(source: TableNode, specs: readonly (readonly [string, OpSpec])[], keys: readonly string[]) {
    const inputs = new SourceInputs(source);
    const bindings = specs.map(([name, spec]) => bind(name, spec, inputs));
    super(source, { name: 'updateBy', changes: changesOf(source.changes, bindings), sharesRows: true });
    const calculation = new Calculation(source, keys);
    this.calculation = this.graph === null ? null : this.own(calculation);
    specs.forEach(([name], i) => {
      const { operator, elementType } = bindings[i];
      const column = this.store(operator.type, elementType);
      calculation.addColumn(name, bindings[i], column);
      this.results.set(name, column);
    });
    for (const [name, column] of new Map([...source.columns, ...this.results])) this.addColumn(name, column);
    this.rowsChanged();
    try {
      calculation.load();
    } finally {
      calculation.close();
    }
  }

  protected onUpdate(update: TableUpdate): void {
    this.rowsChanged(update);
    const { rows, columns } = this.calculation!.apply(update);
    const passedOn = [...update.modifiedColumns].filter((name) => !this.results.has(name));
    for (const name of passedOn) columns.add(name);
    this.publish({
      ...update,
      modified: passedOn.length > 0 ? rows.union(update.modified) : rows,
      modifiedColumns: columns,
    });
  }
}

function bind(name: string, spec: OpSpec, inputs: SourceInputs): Binding {
  if (spec?.isOp !== true) {
    throw invalidArgument(`Column ${describeValue(name)}`, "made by op, as in op.cumSum('X')", spec);
  }
  const binding = spec.bind(inputs);
  if (binding.frame?.time !== undefined) inputs.time(binding.frame.time);
  return binding;
}

/** A row that arrives before another, or within its window, changes that row's results. */
function changesOf(source: Changes, bindings: readonly Binding[]): Changes {
  const revises = bindings.some(({ frame }) => frame !== undefined && looksAhead(frame));
  return source === 'add' || (source === 'append' && revises) ? 'any' : source;
}
