export { readParquet, readParquetBatches } from './read-parquet.js';
export { parquetPieces, writeParquet, type WriteParquetOptions } from './write-parquet.js';
