export { decodeValue, encodeValue, typeOfValue } from './conversion.js';
export { Decimal } from './decimal.js';
export { type ErrorCode, messageOf, TickframeError } from './errors.js';
export { type Comparator, comparatorOf } from './order.js';
export { type Duration, durationToMillis, durationToNanos } from './time.js';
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
  isTime,
  type TypeSpec,
  type ValueOf,
  type ValueTypes,
} from './types.js';
