import { ConstantColumn } from '@tickframe/column-source';
import type { ColumnInfo, Named } from '@tickframe/table';
import { entriesOf } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { findOperator, type OperatorIdentity } from './operator-set.js';
import type { AggregationOperator, AnyOperator, MergingOperator } from './operator.js';
import { mergerOf, savedState } from './operators/merger.js';
import { type AggSpec, checkSpec, inputsOf, perGroup, type SpecContext } from './spec.js';

export interface SplitAggregates {
  /** To aggregate each part of a table with. Their results are ordinary columns. */
  readonly partials: [name: string, spec: AggSpec<never>][];
  /** To aggregate the rows of all those results with, by the same keys. They give the columns that were asked for. */
  readonly finals: [name: string, spec: AggSpec<never>][];
}

/**
 * Splits aggregates over a table with these columns in two, for groups whose rows lie in several tables or processes.
 * The outcome is that of aggregating all the rows at once. Throws for an aggregate that cannot be split.
 */
export function splitAggregates(columns: readonly ColumnInfo[], specs: Named<AggSpec>): SplitAggregates {
  const standIns = new Map(columns.map(({ name, type }) => [name, new ConstantColumn(type, null)]));
  const input = inputsOf(standIns);
  const bindToStandIns = (name: string, spec: AggSpec, operator: SpecContext['operator']) =>
    spec.bind({ name, columns: standIns, changes: 'any', removes: true, input, operator, own: (resource) => resource });
  const partials: [string, AggSpec][] = [];
  const saved: (OperatorIdentity & { column: string })[] = [];

  const finals = entriesOf(specs, 'the aggregates').map(([name, spec]): [string, AggSpec] => {
    checkSpec(name, spec);
    const stateColumns: string[] = [];
    bindToStandIns(name, spec, (kind, inputs, create) => {
      const operator = create();
      if (spec.combine !== undefined) return operator;
      if ((operator as AnyOperator).merge === undefined) throw cannotSplit(name);
      let column = findOperator(saved, { kind, inputs })?.column;
      if (column === undefined) {
        column = `${name}#${stateColumns.length}`;
        saved.push({ kind, inputs, column });
        partials.push([column, stateOf(spec, stateColumns.length)]);
      }
      stateColumns.push(column);
      return operator;
    });
    if (spec.combine !== undefined) {
      partials.push([`${name}#0`, spec]);
      return [name, spec.combine(`${name}#0`)];
    }
    const bind: AggSpec['bind'] = (context) => {
      let asked = 0;
      return bindToStandIns(context.name, spec, (_kind, _inputs, create) => {
        const states = context.input(stateColumns[asked++]);
        return context.operator('merger', [states], () => mergerOf(create())).merged;
      });
    };
    return [name, { bind }];
  });
  return { partials, finals } as SplitAggregates;
}

/** The saved state of one of the operators that a spec asks for. */
function stateOf(spec: AggSpec, position: number): AggSpec {
  return {
    bind(context) {
      const asked: AggregationOperator[] = [];
      spec.bind({
        ...context,
        operator: (kind, inputs, create) => {
          const operator = context.operator(kind, inputs, create);
          asked.push(operator);
          return operator;
        },
      });
      return perGroup('string', (slot) => savedState(asked[position] as MergingOperator, slot));
    },
  };
}

function cannotSplit(name: string): TickframeError {
  const message = `The aggregate ${describeValue(name)} cannot be combined from parts: keep each group's rows in one table`;
  return new TickframeError('UNSUPPORTED', message);
}
