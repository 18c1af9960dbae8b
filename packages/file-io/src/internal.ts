// What Tickframe's own formats are built from. It may change in any version: programs use the main entry.
export { SHORT_YEAR, toIso } from './date-spellings.js';
export { detectFormat } from './detect-format.js';
export { ColumnAssembler, columnOfFile } from './typed/column-assembler.js';
export { convertValue } from './typed/convert-value.js';
export { decodeText } from './typed/decode-text.js';
export { damaged, explain, unsupportedType } from './typed/explain.js';
export { jsonText } from './typed/json-text.js';
export { Arena, PADDING } from './typed/arena.js';
export { countOnes, spreadBits } from './typed/bits.js';
export { type Decompress, loadZstd } from './typed/compression/load-zstd.js';
export { unpackSnappy } from './typed/compression/snappy.js';
export { Workspace } from './typed/compression/workspace.js';
export { checkScale, decimalValues } from './typed/decimal-values.js';
export { FlatTable } from './typed/flat-table.js';
export { type Counts, HALF, halvesOf, int64sOf } from './typed/halves.js';
export { bytesValues, type Spans, textValues } from './typed/text-values.js';
export {
  ARROW_UNITS,
  DAY,
  durationValues,
  MILLISECOND,
  splitTimeValues,
  timeOfDayValues,
  timeValues,
} from './typed/time-values.js';
export { unsignedValues } from './typed/unsigned-values.js';
export { type Shape } from './typed/shape.js';
export { HINTS_KEY, parseHints } from './typed/type-hints.js';
export { listValues, mapValues, valueAt, type Values } from './typed/values.js';
export { planWrite } from './typed/write-plan.js';
export { concatBytes } from './bytes.js';
export { placedMessage, settleWith } from './errors.js';
export { checkReaderOptions, READER_OPTIONS } from './options.js';
