export { type FileFormat, formatOfPath } from './node/formats.js';
export { readTable, type ReadTableOptions } from './node/read-table.js';
export { writeTable, type WriteTableOptions } from './node/write-table.js';
