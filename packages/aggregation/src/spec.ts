import type { WritableChunk } from '@tickframe/chunk';
import type { ColumnSource } from '@tickframe/column-source';
import type { Changes } from '@tickframe/table';
import { type ColumnType, describeValue, TickframeError } from '@tickframe/values';
import type { AggregationOperator } from './operator.js';

/** A column that an operator reads, and the source columns on which it depends. */
export interface OperatorInput {
  readonly column: ColumnSource;
  readonly reads: ReadonlySet<string>;
}

/** What a spec is given when `aggBy` is called. */
export interface SpecContext {
  /** The name of the result column. */
  readonly name: string;
  readonly changes: Changes;
  /** Whether rows can leave a group or change. If not, lighter state will do. */
  readonly removes: boolean;
  input(column: string): OperatorInput;
  /** The operator of this kind on these inputs. Specs that ask for the same one share it. */
  operator<Operator extends AggregationOperator>(
    kind: string,
    inputs: readonly OperatorInput[],
    create: () => Operator,
  ): Operator;
}

/** A result column. */
export interface SpecResult {
  readonly type: ColumnType;
  /** Sets row i of `out` to the result of group `slots[i]`, in its stored form. */
  read(slots: Int32Array, out: WritableChunk): void;
}

/** An aggregate, as made by `agg`. It needs the columns `Needs`, and its result reads as `Result`. */
export interface AggSpec<Needs extends string = string, Result = unknown> {
  /** Never set. It carries the types. */
  readonly types?: { readonly needs: Needs; readonly result: Result };
  bind(context: SpecContext): SpecResult;
}

export function unsupportedType(aggregate: string, column: string, type: ColumnType): TickframeError {
  return new TickframeError(
    'TYPE_MISMATCH',
    `agg.${aggregate} cannot take column ${describeValue(column)}, whose type is ${type}`,
  );
}
