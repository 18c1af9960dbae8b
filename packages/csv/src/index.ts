export type { CsvOptions } from './options.js';
export { readCsv, readCsvBatches } from './read-csv.js';
export { csvPieces, writeCsv, type WriteCsvOptions } from './write-csv.js';
