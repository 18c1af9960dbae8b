import type { ColumnName, FromColumn, NamedItems, ResultType, Simplify } from '@tickframe/table';
import type { AggSpec } from './spec.js';

/** Aggregates by the name of their column. */
export type AggSpecs<Row> =
  | { readonly [name: string]: AggSpec<ColumnName<Row>, unknown, Row> }
  | readonly (readonly [string, AggSpec<ColumnName<Row>, unknown, Row>])[];

/** A result that is not null even for an empty group. */
export interface Always<Result> {
  readonly always: Result;
}

/** The list of a column's values that are not null. */
export interface PresentValues<Column extends string> {
  readonly presentValues: Column;
}

/** A weighted mean is null when decimal weights add up to zero. */
type WeightedMean<Value> = Value extends string ? string | null : Value extends null ? null : number;

type Resolve<Row, Result> =
  Result extends PresentValues<infer Column>
    ? Exclude<Row[Column & keyof Row], null>[]
    : Result extends { readonly weightedMeanOf: infer Column }
      ? WeightedMean<Row[Column & keyof Row]>
      : ResultType<Row, Result>;

export interface WeightedMeanOf<Column extends string> {
  readonly weightedMeanOf: Column;
}

export type Same<Column extends string> = FromColumn<Column, 'same'>;

/** What the column of a spec reads as. `Empty` is `null` where a group can be empty. */
export type AggResult<Row, Spec, Empty = never> =
  Spec extends AggSpec<string, infer Result, never>
    ? [Result] extends [Always<infer Inner>]
      ? Resolve<Row, Inner>
      : Resolve<Row, Result> | Empty
    : never;

type EmptyResult<Options> = 'initialGroups' extends keyof Options
  ? null
  : true extends Options['preserveEmpty' & keyof Options]
    ? null
    : never;

export type AggregatedRow<Row, Specs, Key extends keyof Row, Options = Record<never, never>> = Simplify<
  Pick<Row, Key> & {
    [Name in keyof NamedItems<Specs>]: AggResult<Row, NamedItems<Specs>[Name], EmptyResult<Options>>;
  }
>;
