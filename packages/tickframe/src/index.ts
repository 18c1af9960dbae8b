export * from '@tickframe/aggregation';
export type { ColumnSource } from '@tickframe/column-source';
export { Expr, expr, type Filter, type Formula, FormulaError } from '@tickframe/expression';
export {
  type Expansion,
  type ExpansionAction,
  rollup,
  type RollupOptions,
  type SnapshotOptions,
  tree,
  type TreeEvent,
  type TreeEventName,
  type TreeOptions,
  type TreeRow,
  type TreeSnapshot,
  type TreeTable,
} from '@tickframe/hierarchical';
export * from '@tickframe/join';
export { scope } from '@tickframe/liveness';
export * from '@tickframe/plot-downsampling';
export { type ReadonlyRowSet, RowSet, type Shift, type ShiftList } from '@tickframe/rowset';
export type {
  ColumnInfo,
  ColumnName,
  GridOptions,
  InputRowOf,
  InputTableOptions,
  Keep,
  ReadOptions,
  ReplayPace,
  RowOf,
  Schema,
  SourceOptions,
  TableAttributes,
  TableData,
  TableUpdate,
  UnknownRow,
  Viewport,
  ViewportInfo,
  ViewportOptions,
} from '@tickframe/table';
export { withIndex } from '@tickframe/table';
export * from '@tickframe/table-ops';
export { defaultGraph, type GraphStats, UpdateGraph, type UpdateGraphOptions } from '@tickframe/update-graph';
export * from '@tickframe/updateby';
export {
  type CellValue,
  type ColumnType,
  type Duration,
  type ErrorCode,
  TickframeError,
  type TypeSpec,
} from '@tickframe/values';
export { chain, Table } from './chain-table.js';
export * from './files.js';
export type { HierarchicalTable, PartitionedTable } from './handles.js';
export {
  type BlinkTable,
  blinkTable,
  type InputTable,
  inputTable,
  merge,
  replay,
  table,
  timeTable,
} from './sources.js';
