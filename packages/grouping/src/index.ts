export { type KeyColumn, KeyIndex } from './key-index.js';
export { GroupRows } from './rows/group-rows.js';
