import type { InputOf, TypeSpec, ValueOf } from '@tickframe/values';

/** The row of a table whose columns TypeScript does not know. */
export type UnknownRow = Record<string, unknown>;

export type ColumnName<Row> = keyof Row & string;

/** Shows an intersection or a mapped type as a plain object type. */
export type Simplify<T> = { [Key in keyof T]: T[Key] } & {};

/** `Row` with the columns of `Added`, which replace those of the same name. */
export type WithColumns<Row, Added> = Simplify<
  {
    [Name in keyof Row as Name extends keyof Added ? never : Name]: Row[Name];
  } & Added
>;

/** Named items as an object, or as pairs, which keep their order even when a name looks like a number. */
export type Named<Item, Name extends string = string> =
  { readonly [Key in Name]?: Item } | readonly (readonly [Name, Item])[];

/**
 * A list of pairs, for a union that has another kind of list. Were both arrays, TypeScript would explain a mistake in the
 * usual kind by comparing it with a pair.
 */
export type PairList<First, Second> = ArrayLike<readonly [First, Second]>;

/** The object form of a {@link Named}, with its names as text. */
export type NamedItems<T> = T extends readonly (readonly [string, unknown])[]
  ? { -readonly [Pair in T[number] as Pair[0]]: Pair[1] }
  : { -readonly [Name in keyof T as `${Name & (string | number)}`]: T[Name] };

export type Schema = Named<TypeSpec>;

/** A row as it reads. */
export type RowOf<S> = Simplify<{ [Name in keyof NamedItems<S>]: ValueOf<NamedItems<S>[Name]> }>;

/** A row as it is written. Fields may be left out. */
export type InputRowOf<S> = Simplify<{ [Name in keyof NamedItems<S>]?: InputOf<NamedItems<S>[Name]> }>;

export type ColumnsOf<Row> = { [Name in keyof Row]: Row[Name][] };

/**
 * How the type of a result follows from an input column, for specs that are written before their table is known.
 *
 * - `same`: the column's type. `nullable`: that, or null. `list`: a list of it.
 * - `sum`: the column's type, with a number for a bool.
 * - `mean`: text for a decimal, and otherwise a number.
 */
export interface FromColumn<Column extends string, Rule extends 'same' | 'nullable' | 'list' | 'sum' | 'mean'> {
  readonly fromColumn: Column;
  readonly rule: Rule;
}

interface ResultRules<Value> {
  same: Value;
  nullable: Value | null;
  list: Value[];
  sum: Value extends boolean ? number : Value;
  mean: unknown extends Value ? unknown : Value extends string | null ? Value : number;
}

/** Resolves a {@link FromColumn} against a row. Any other type stands for itself. */
export type ResultType<Row, Result> =
  Result extends FromColumn<infer Column, infer Rule> ? ResultRules<Row[Column & keyof Row]>[Rule] : Result;
