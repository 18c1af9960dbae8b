export { MAX_KEY, type RangeVisitor } from './keys.js';
export { RandomBuilder } from './random-builder.js';
export { RowSequence } from './row-sequence.js';
export { type ReadonlyRowSet, RowSet } from './row-set.js';
export { SequentialBuilder } from './sequential-builder.js';
export { type Shift, ShiftList, ShiftListBuilder } from './shift-list.js';
export { applyChange, type RowChange, TrackingRowSet } from './tracking-row-set.js';
