export * as agg from './agg.js';
export { aggBy, type AggByOptions } from './agg-by.js';
export { firstBy, lastBy } from './end-by.js';
export type {
  AggregationOperator,
  GroupedRows,
  MergingOperator,
  OrderedOperator,
  RemovingOperator,
} from './operator.js';
export type { AggregatedRow, AggResult, AggSpecs } from './result-types.js';
export { selectDistinct } from './select-distinct.js';
export type { AggSpec } from './spec.js';
export type { CustomAggregate } from './specs/custom.js';
export { splitAggregates, type SplitAggregates } from './split.js';
