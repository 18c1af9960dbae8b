export { dropColumns, select } from './select.js';
export { head, slice, tail } from './slice.js';
export { sort } from './sort.js';
export type { SortDirection, SortSpec } from './sorting/sort-columns.js';
export { type Formulas, update, type UpdatedRow } from './update.js';
export { where } from './where.js';
