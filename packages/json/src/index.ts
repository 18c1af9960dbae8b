export type { JsonOptions } from './options.js';
export { readJson, readJsonBatches } from './read-json.js';
export { jsonPieces, writeJson, type WriteJsonOptions } from './write-json.js';
