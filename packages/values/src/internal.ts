// What Tickframe's own packages share. It may change in any version: programs use the main entry.
export { type Encoder, encoderOf, fitsInt64, invalidValue, parseTypeSpec } from './conversion.js';
export { describeValue } from './errors.js';
export { checkArguments } from './extra-arguments.js';
export { shortestFloat32 } from './float32.js';
export { fieldlessKindOf, isArrayBuffer, isBytes, isDate, isMap, isPlainObject, isPromise, isSet } from './kinds.js';
export { compareDecimals, compareNaturally, compareNumbers } from './order.js';
export { suggest, unknownColumn } from './suggestions.js';
export { formatNanos, nanosToMillis, parseIsoTime } from './time.js';
export { isOrdinaryNumber } from './types.js';
