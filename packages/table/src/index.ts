export type { LayoutHints, TableAttributes, TotalsConfig, TotalsOperation } from './attributes.js';
export type { TableData } from './data/shapes.js';
export { withIndex } from './indexes/with-index.js';
export type { GridOptions } from './reading/grid.js';
export type { ReadOptions } from './reading/read.js';
export type { Viewport, ViewportInfo, ViewportOptions } from './reading/viewport.js';
export type {
  ColumnName,
  ColumnsOf,
  FromColumn,
  InputRowOf,
  Named,
  NamedItems,
  ResultType,
  RowOf,
  Schema,
  Simplify,
  UnknownRow,
  WithColumns,
} from './row-types.js';
export { type BlinkTable, blinkTable } from './sources/blink-table.js';
export {
  type InputTable,
  inputTable,
  type InputTableOptions,
  type SourceOptions,
  type TableWriter,
} from './sources/input-table.js';
export type { Keep } from './sources/keep/options.js';
export { merge, type MergedRow } from './sources/merge/merge.js';
export { replay } from './sources/replay.js';
export type { ReplayPace } from './sources/replay-schedule.js';
export { type RowOfData, table } from './sources/static-table.js';
export { timeTable } from './sources/time-table.js';
export { type ColumnInfo, Table } from './table.js';
export type { Changes, TableUpdate } from './update.js';
