// What Tickframe's own packages share. It may change in any version: programs use the main entry.
export { CodeCache } from './code-cache.js';
export { dictionaryPays, LARGE_DICTIONARY } from './dictionary-rule.js';
export { grown } from './grow.js';
export { IdTable } from './id-table.js';
export { flagChanges } from './kernels/equal.js';
export { gatherNulls } from './kernels/gather.js';
export { sumError } from './sum-error.js';
export { instantiate } from './wasm.js';
export { translate } from './kernels/translate.js';
