export type { HierarchicalTable } from './hierarchical-table.js';
export { type GroupRow, rollup, type Rollup, type RollupOptions } from './rollup/rollup.js';
export type {
  Expansion,
  ExpansionAction,
  SnapshotOptions,
  SnapshotSource,
  TreeColumns,
  TreeRow,
  TreeSnapshot,
} from './snapshot-types.js';
export { tree, type TreeOptions } from './tree/tree.js';
export type { RowOrPosition, TreeEvent, TreeEventDetails, TreeEventName, TreeTable } from './view/tree-table.js';
