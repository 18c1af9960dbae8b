export { asOfJoin, type AsOfJoinOptions } from './as-of-join.js';
export { join, type JoinOptions, type PairedRow } from './join.js';
export { exactJoin, naturalJoin, type NaturalJoinOptions } from './natural-join.js';
export type { JoinColumnOptions, JoinedRow, JoinKeys } from './options.js';
