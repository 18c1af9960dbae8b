export { checkLive, type LiveCheck, type SourceMode } from './check-live.js';
export { assertSameRows, type CompareOptions, sameValue } from './compare-rows.js';
export { EditGenerator, type SourceDescription, type ValueGenerator } from './edit-generator.js';
export * as oracle from './oracle.js';
export { Random } from './random.js';
export { withRandomShifts } from './random-shifts.js';
export { randomValue } from './random-values.js';
export { UpdateValidator } from './update-validator.js';
