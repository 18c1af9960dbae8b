export { type ColumnReader, ColumnSource, laneOf, workCounters } from './column-source.js';
export { ReaderSet } from './reader-set.js';
export { allocateCells, type CellArray } from './stored/cells.js';
export { ConstantColumn } from './stored/constant-column.js';
export { type ColumnData, immutableColumn } from './stored/immutable-column.js';
export { StoredColumn, type StoredColumnOptions } from './stored/stored-column.js';
export { RedirectedColumn } from './views/redirected-column.js';
