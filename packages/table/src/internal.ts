// What Tickframe's own verbs are built from. It may change in any version: programs use the package's main entry.
export {
  checkOptions,
  entriesOf,
  invalidArgument,
  namesOf,
  wholeNumber,
  CLEAR_USAGE,
  FILTERS_USAGE,
  isReordered,
  NAMES_USAGE,
  ROWS_USAGE,
  SORT_USAGE,
} from './arguments.js';
export { asNumbers, type ColumnPair, sharedKeysOf } from './comparable-columns.js';
export { appendMoves } from './key-space/append-moves.js';
export { ExpandingNode } from './key-space/expanding-node.js';
export { firstKeys, placeRows } from './key-space/place-rows.js';
export { allKeysOf, keyColumnAt, keysAt, rowSetOf } from './key-space/row-keys.js';
export { type ProbeComparer, searchRows } from './key-space/search-rows.js';
export { printable } from './reading/grid.js';
export { sameCell } from './reading/viewport.js';
export type { InputNode } from './sources/input-node.js';
export { type AnyTable, checkSameColumns, mergedChanges, type RowOfTable } from './sources/merge/merge.js';
export { MergeNode, type MergePart } from './sources/merge/merge-node.js';
export { sortOptionsOf } from './sort-options.js';
export { StaticNode, staticNodeOf, tableOfColumns } from './sources/static-table.js';
export { SubsetNode, type Verdict } from './subset-node.js';
export { derive, handleLike, nodeOf } from './table.js';
export { buildNode, DerivedNode, TableNode, type TableNodeOptions } from './table-node.js';
export { keysBefore, makeUpdate, modifiesAny, NO_COLUMNS, NO_ROWS } from './update.js';
export type { PairList } from './row-types.js';
