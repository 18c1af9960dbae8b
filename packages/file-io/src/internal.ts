// What Tickframe's own formats are built from. It may change in any version: programs use the main entry.
export { SHORT_YEAR, toIso } from './date-spellings.js';
export { detectFormat } from './detect-format.js';
export { ColumnAssembler, columnOfFile } from './typed/column-assembler.js';
export { convertValue } from './typed/convert-value.js';
export { decodeText } from './typed/decode-text.js';
export { damaged, explain, unsupportedType } from './typed/explain.js';
export { jsonText } from './typed/json-text.js';
export {
  checkScale,
  decimalValues,
  durationValues,
  timeOfDayValues,
  timeValues,
  unsignedValues,
} from './typed/logical-types.js';
export { type Shape } from './typed/shape.js';
export { HINTS_KEY, parseHints } from './typed/type-hints.js';
export { listValues, mapValues, valueAt, type Values } from './typed/values.js';
export { planWrite } from './typed/write-plan.js';
export { concatBytes } from './bytes.js';
export { placedMessage, settleWith } from './errors.js';
export { checkReaderOptions, READER_OPTIONS } from './options.js';
