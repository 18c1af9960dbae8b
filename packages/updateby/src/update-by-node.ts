import type { StoredColumn } from '@tickframe/column-source';
import type { Changes, TableUpdate } from '@tickframe/table';
import { DerivedNode, invalidArgument, type TableNode } from '@tickframe/table/internal';
import { describeValue } from '@tickframe/values/internal';
import { Calculation } from './calculation.js';
import { looksAhead } from './rolling/window.js';
import { SourceInputs } from './source-inputs.js';
import type { Binding, OpSpec } from './spec.js';

type Specs = readonly (readonly [string, OpSpec])[];

/** The source's rows and columns, with a stored column for each spec. */
export class UpdateByNode extends DerivedNode {
  /** Null for a static table, which keeps only its results. */
  private calculation: Calculation | null = null;
  private readonly results = new Map<string, StoredColumn>();

  constructor(
    source: TableNode,
    private readonly specs: Specs,
    private readonly keys: readonly string[],
  ) {
    const bound = bindAll(source, specs);
    super(source, { name: 'updateBy', changes: changesOf(source.changes, bound.bindings), sharesRows: true });
    bound.bindings.forEach(({ operator, elementType }, i) => {
      this.results.set(specs[i][0], this.store(operator.type, elementType));
    });
    for (const [name, column] of new Map([...source.columns, ...this.results])) this.addColumn(name, column);
    this.own({ close: () => this.calculation?.close() });
    this.rowsChanged();
    this.start(bound);
  }

  protected onUpdate(update: TableUpdate): void {
    this.rowsChanged(update);
    if (this.source.appendsUntilCleared && update.removed.size > 0) {
      this.start(bindAll(this.source, this.specs));
      return this.publish(update);
    }
    const { rows, columns } = this.calculation!.apply(update);
    const passedOn = [...update.modifiedColumns].filter((name) => !this.results.has(name));
    for (const name of passedOn) columns.add(name);
    this.publish({
      ...update,
      modified: passedOn.length > 0 ? rows.union(update.modified) : rows,
      modifiedColumns: columns,
    });
  }

  /** Computes every row with new state. */
  private start({ bindings, changes }: ReturnType<typeof bindAll>): void {
    this.calculation?.close();
    const calculation = new Calculation(this.source, this.keys, changes);
    if (this.graph !== null) this.calculation = calculation;
    [...this.results].forEach(([name, column], i) => calculation.addColumn(name, bindings[i], column));
    try {
      calculation.load();
    } finally {
      calculation.close();
    }
  }
}

function bindAll(source: TableNode, specs: Specs): { bindings: Binding[]; changes: Changes } {
  const inputs = new SourceInputs(source);
  return { bindings: specs.map(([name, spec]) => bind(name, spec, inputs)), changes: inputs.changes };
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
