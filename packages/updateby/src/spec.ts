import type { ColumnSource } from '@tickframe/column-source';
import type { Filter } from '@tickframe/expression';
import type { Changes } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';
import { type ColumnType, isNumeric, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { RollingOperator, RunningOperator } from './operator.js';
import type { Frame } from './rolling/window.js';

/** A column that an operator reads, and the source columns on which it depends. */
export interface Input {
  readonly column: ColumnSource;
  readonly reads: ReadonlySet<string>;
  /** @internal Whether decimals may come as words. */
  readonly takesWords?: boolean;
}

/** What a spec is given when `updateBy` is called. Asking twice gives the same input, which is then read once. */
export interface SpecContext {
  readonly changes: Changes;
  /** The column in its stored form. */
  input(column: string): Input;
  /** @internal The same, but that decimals come as words if they are held so. */
  words(column: string): Input;
  /** A number or bool column in the float64 lane. */
  floats(column: string): Input;
  time(column: string): Input;
  /** 1 in the float64 lane where the filter passes. */
  filter(filter: Filter<never>): Input;
}

/** How one column is computed. A list column also gives the type of its elements, if that is known. */
export type Binding = { readonly inputs: readonly Input[]; readonly elementType?: ColumnType } & (
  | { readonly operator: RunningOperator; readonly frame?: undefined }
  | { readonly operator: RollingOperator; readonly frame: Frame }
);

/**
 * A running or rolling column, as made by `op`. It needs the columns `Needs`, its result reads as `Result`, and its
 * callback, if it has one, takes a `Row`.
 */
export interface OpSpec<Needs extends string = string, Result = unknown, Row = never> {
  /** Never set. It carries the types. */
  readonly types?: { readonly needs: Needs; readonly result: Result; readonly takes: (row: Row) => void };
  /** Tells it from an aggregate, which looks alike. */
  readonly isOp: true;
  /** How `updateBy` builds the column. It may change in any version: write your own operators with `op.custom`. */
  bind(context: SpecContext): Binding;
}

/** A spec that suits any row that has the columns it needs. */
export type ColumnSpec<Needs extends string, Result> = OpSpec<Needs, Result, unknown>;

/** Whether a table's rows can be edited, or be joined by earlier ones. */
export const isEdited = (changes: Changes): boolean => changes === 'any' || changes === 'add';

export const isSummable = (type: ColumnType): boolean => isNumeric(type) || type === 'bool';

/** The type of a column, which `op[name]` must be able to take. */
export function checkedType(
  context: SpecContext,
  name: string,
  column: string,
  accepts: (type: ColumnType) => boolean,
): ColumnType {
  const { type } = context.input(column).column;
  if (accepts(type)) return type;
  const message = `op.${name} cannot take column ${describeValue(column)}, whose type is ${type}`;
  throw new TickframeError('TYPE_MISMATCH', message);
}

/** A column of numbers of any type, as floats. */
export function checkedFloats(context: SpecContext, name: string, column: string): Input {
  checkedType(context, name, column, isSummable);
  return context.floats(column);
}

export function oneOf<Choice extends string>(value: Choice, what: string, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw invalidArgument(what, `one of ${choices.map(describeValue).join(', ')}`, value);
}
