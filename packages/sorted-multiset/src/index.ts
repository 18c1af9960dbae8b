export type { DistinctList } from './distinct-list.js';
export { SortedMultiset } from './sorted-multiset.js';
