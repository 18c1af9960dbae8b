export { SortedMultiset } from './sorted-multiset.js';
