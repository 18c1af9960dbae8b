import type { Arena } from './arena.js';
import { decimalTexts } from './decimal-values.js';
import { cleanHalves, type Counts, halvesOf, int64sOf, type Nulls, widen } from './halves.js';
import type { Values } from './values.js';

/** Unsigned integers in the next wider type. Those of 64 bits are `int64`, or `decimal` when one needs the last bit. */
export function unsignedValues(counts: Counts, bits: number, arena: Arena, nulls?: Nulls): Values {
  const { length } = counts;
  if (bits === 64) {
    const halves = cleanHalves(counts, nulls, arena);
    if (!usesLastBit(halves)) return { type: 'int64', values: int64sOf(halves), nulls };
    return decimalTexts(length, 0, (i) => BigInt.asUintN(64, counts[i] as bigint), nulls);
  }
  if (bits === 32) {
    return { type: 'int64', values: int64sOf(widen(halvesOf(counts), 0, arena.take(Int32Array, 2 * length))), nulls };
  }
  const values = bits === 16 ? arena.take(Int32Array, length) : arena.take(Int16Array, length);
  values.set(counts as Int32Array);
  return { type: bits === 16 ? 'int32' : 'int16', values, nulls };
}

function usesLastBit(halves: Int32Array): boolean {
  for (let i = 1; i < halves.length; i += 2) if (halves[i] < 0) return true;
  return false;
}
