export * from '@tickframe/aggregation';
export type { ColumnSource } from '@tickframe/column-source';
export { type Filter, type Formula, FormulaError } from '@tickframe/expression';
export { scope } from '@tickframe/liveness';
export * from '@tickframe/plot-downsampling';
export { type ReadonlyRowSet, RowSet, type Shift, type ShiftList } from '@tickframe/rowset';
export type {
  ColumnInfo,
  ColumnName,
  GridOptions,
  InputRowOf,
  InputTableOptions,
  ReadOptions,
  ReplayPace,
  RowOf,
  Schema,
  SourceOptions,
  TableData,
  TableUpdate,
  UnknownRow,
  Viewport,
  ViewportInfo,
  ViewportOptions,
} from '@tickframe/table';
export * from '@tickframe/table-ops';
export { defaultGraph, type GraphStats, UpdateGraph, type UpdateGraphOptions } from '@tickframe/update-graph';
export {
  type CellValue,
  type ColumnType,
  type Duration,
  type ErrorCode,
  TickframeError,
  type TypeSpec,
} from '@tickframe/values';
export { chain, Table } from './chain-table.js';
export { type InputTable, inputTable, replay, table } from './sources.js';
