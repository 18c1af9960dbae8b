export * as op from './op.js';
export type { CustomRolling, CustomRunning } from './operators/custom.js';
export type { DeltaOptions } from './operators/delta.js';
export type { DecayOptions } from './operators/exponential.js';
export type { RollingWindow, RowWindow, TimeWindow } from './rolling/window.js';
export type { OpSpec } from './spec.js';
export { type OpResult, type OpSpecs, runOp, updateBy, type UpdatedByRow } from './update-by.js';
