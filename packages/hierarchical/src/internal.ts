// What a view over a connection shares with a local one. It may change in any version: programs use the main entry.
export { formatRows, inspected } from './printing.js';
export { unscoped } from './unscoped.js';
export { findColumns } from './view/find-columns.js';
