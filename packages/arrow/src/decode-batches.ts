import type { Decompress } from '@tickframe/file-io/internal';
import { Column, type Table, tableFromIPC } from '@uwdata/flechette';
import { withCodecs } from './codecs.js';

/** These leave integers, times and decimals as they are in the file. */
const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

/** Finds the buffers of every batch, and reads no value. */
export function decodeBatches(bytes: Uint8Array, unpackZstd: Decompress | undefined): Table {
  // Flechette would turn each dictionary into an array at once, unchecked, so one damaged length could abort the process.
  // It has no option against that. No other code runs before the method is back.
  const { cache } = Column.prototype;
  Column.prototype.cache = () => [];
  try {
    return withCodecs(unpackZstd, () => tableFromIPC(bytes, EXACT));
  } finally {
    Column.prototype.cache = cache;
  }
}
