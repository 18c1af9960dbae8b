// What Tickframe's own packages share. It may change in any version: programs use the main entry.
export { CodeCache } from './code-cache.js';
export {
  decimalText,
  decimalWord,
  MAX_SCALE,
  nearestWhole,
  placesIn,
  powerOfTen,
  UNITS_LIMIT,
} from './decimal-words.js';
export { dictionaryPays, LARGE_DICTIONARY } from './dictionary-rule.js';
export type { ChunkForm } from './forms.js';
export { grown } from './grow.js';
export { addId, bucketCountFor, Buckets, guessIds, HASH_SEED, PROBE_BATCH } from './hashing/buckets.js';
export { IdPool } from './hashing/id-pool.js';
export { TextDictionary } from './hashing/text-dictionary.js';
export { TextIds } from './hashing/text-ids.js';
export { hashOf } from './hashing/text-probes.js';
export { TextTable } from './hashing/text-table.js';
export { IdTable } from './id-table.js';
export { anyFlag, anyNegative } from './kernels/any-set.js';
export { markDifferences } from './kernels/differences.js';
export { flagChanges } from './kernels/equal.js';
export { CACHED_BYTES, fetchDoubles, fetchInts } from './kernels/fetch.js';
export { gatherNulls } from './kernels/gather.js';
export { listBelow } from './kernels/list-below.js';
export { trySimd } from './kernels/simd-words.js';
export { translate } from './kernels/translate.js';
export { int64ToDoubles, packDecimals, setInt64, toUnits } from './kernels/words.js';
export { countTo } from './sorting/sort.js';
export { sumError } from './sum-error.js';
export { compile, instanceWith, instantiate } from './wasm.js';
