export { GroupRows } from './group-rows.js';
export { type KeyColumn, KeyIndex } from './key-index.js';
