export {
  decodeValue,
  type Encoder,
  encoderOf,
  encodeValue,
  fitsInt64,
  invalidValue,
  parseTypeSpec,
  typeOfValue,
} from './conversion.js';
export { Decimal } from './decimal.js';
export { describeValue, type ErrorCode, messageOf, TickframeError } from './errors.js';
export { type Comparator, comparatorOf, compareDecimals, compareNaturally, compareNumbers } from './order.js';
export { suggest, unknownColumn } from './suggestions.js';
export { type Duration, durationToMillis, durationToNanos, formatNanos, nanosToMillis, parseIsoTime } from './time.js';
export {
  type CellValue,
  COLUMN_TYPES,
  type ColumnType,
  type InputOf,
  type InputTypes,
  isColumnType,
  isInteger,
  isNumeric,
  isOrdered,
  isOrdinaryNumber,
  isTime,
  type TypeSpec,
  type ValueOf,
  type ValueTypes,
} from './types.js';
