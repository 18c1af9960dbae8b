export * as agg from './agg.js';
export { aggBy, type AggregatedRow, type AggSpecs } from './agg-by.js';
export type { AggSpec } from './spec.js';
