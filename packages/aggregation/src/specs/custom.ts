import { invalidArgument } from '@tickframe/table/internal';
import type { ColumnType, InputOf, TypeSpec, ValueOf } from '@tickframe/values';
import { checkArguments } from '@tickframe/values/internal';
import type { AggregationOperator } from '../operator.js';
import type { Always } from '../result-types.js';
import type { AggSpec } from '../spec.js';
import { userResult } from '../user-result.js';

/** An aggregate of a user's own. What it can do shows in the type of its operator. */
export interface CustomAggregate<
  Column extends string = string,
  Type extends TypeSpec = TypeSpec,
  Operator extends AggregationOperator = AggregationOperator,
> {
  /** The operator's inputs. */
  readonly columns: readonly Column[];
  /** The type of the result. */
  readonly type: Type;
  /** Makes the state for one aggregation, given the types of the inputs. It may throw to refuse them. */
  create(inputTypes: ColumnType[]): Operator;
  /** A group's result, as a cell of `type` is written. */
  result(operator: Operator, slot: number): NoInfer<InputOf<Type>>;
}

export function custom<Column extends string, Type extends TypeSpec, Operator extends AggregationOperator>(
  aggregate: CustomAggregate<Column, Type, Operator>,
): AggSpec<Column, Always<NoInfer<ValueOf<Type>>>> {
  checkArguments('agg.custom', arguments, 1);
  if (!Array.isArray(aggregate?.columns) || !hasMethods(aggregate, 'create', 'result')) {
    throw invalidArgument('The argument of agg.custom', '{ columns, type, create, result }', aggregate);
  }
  return {
    bind(context) {
      const inputs = aggregate.columns.map((column) => context.input(column));
      const operator = context.operator(aggregate, inputs, () => {
        const made = aggregate.create(inputs.map(({ column }) => column.type));
        if (hasMethods(made, 'grow', 'add', 'release')) return made;
        throw invalidArgument('What create returns', 'an operator with grow, add and release', made);
      });
      return userResult(context.name, aggregate.type, (slot) => aggregate.result(operator, slot));
    },
  };
}

function hasMethods<T>(value: T, ...names: (keyof T)[]): boolean {
  return names.every((name) => typeof value?.[name] === 'function');
}
