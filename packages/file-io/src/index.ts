export { type BatchVisitor, mapBatches } from './batches.js';
export { allBytes, bytesOf, type FileInput } from './bytes.js';
export { ColumnBuilder } from './column-builder.js';
export { fileError, MAX_CELL_BYTES, MAX_COLUMNS, MAX_NESTING } from './errors.js';
export { type FileField, fieldsOfFile, tableOfFile } from './fields.js';
export type { FileOptions, FileRow, TextFileOptions } from './options.js';
export { utf8Of } from './text.js';
