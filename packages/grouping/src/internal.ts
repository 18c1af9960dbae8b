// What Tickframe's own packages share. It may change in any version: programs use the main entry.
export { keyIndexOf, KeyReader } from './key-reader.js';
export { type KeyedChange, KeyWatcher } from './key-watcher.js';
export { dealPositions, startsOf } from './rows/deal.js';
export { type ListedRow, RowLists } from './rows/row-lists.js';
export { RowsByKey } from './rows/rows-by-key.js';
export { SlotKeyColumn } from './slot-key-column.js';
export { TouchedSlots } from './touched-slots.js';
