import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { setInt64, trySimd } from '@tickframe/chunk/internal';

// These work on 32-bit halves and make no bigint. One that returns false has met a row that it cannot do exactly.

const WORD = 2 ** 32;

/** The nearest double. It is exact when it is a safe integer. */
function doubleAt(halves: Int32Array, index: number): number {
  return halves[(index << 1) | 1] * 4294967296 + (halves[index << 1] >>> 0);
}

export function doublesToInt64([{ float64: from }]: readonly Chunk[], out: WritableChunk): boolean {
  if (trySimd('doublesToInt64', from, null, out.halves, out.size)) return true;
  for (let i = 0, { halves, size } = out; i < size; i++) {
    if (!Number.isSafeInteger(from[i]) && !out.isNull(i)) return false;
    setInt64(halves, i, from[i]);
  }
  return true;
}

/** Rounds down. Taking whole millions out of the high half first keeps every step below 2⁵³. */
export function nanosToMillisKernel([{ halves }]: readonly Chunk[], { float64: to, size }: WritableChunk): boolean {
  for (let i = 0; i < size; i++) {
    const millions = Math.floor(halves[2 * i + 1] / 1e6);
    const rest = (halves[2 * i + 1] - millions * 1e6) * WORD + (halves[2 * i] >>> 0);
    to[i] = millions * WORD + Math.floor(rest / 1e6);
  }
  return true;
}

export function millisToNanosKernel([{ float64: from }]: readonly Chunk[], out: WritableChunk): boolean {
  for (let i = 0, { halves, size } = out; i < size; i++) {
    if (Math.abs(from[i]) > 9.2e12 && !out.isNull(i)) return false;
    const high = Math.floor(from[i] / WORD);
    setInt64(halves, i, (from[i] - high * WORD) * 1e6);
    halves[2 * i + 1] += high * 1e6;
  }
  return true;
}

/** Adds, or with `flip` of −1 subtracts, since a − b is a + ~b + 1. */
export function addInt64([{ halves: a }, { halves: b }]: readonly Chunk[], out: WritableChunk, flip: number): boolean {
  if (trySimd('addInt64', a, b, out.halves, out.size, flip)) return true;
  for (let i = 0, { halves: to, size } = out; i < size; i++) {
    const lowA = a[2 * i];
    const lowB = b[2 * i] ^ flip;
    const highA = a[2 * i + 1];
    const highB = b[2 * i + 1] ^ flip;
    const low = (lowA + lowB - flip) | 0;
    const high = (highA + highB + (((lowA & lowB) | ((lowA | lowB) & ~low)) >>> 31)) | 0;
    if (((highA ^ high) & (highB ^ high)) < 0 && !out.isNull(i)) return false;
    to[2 * i] = low;
    to[2 * i + 1] = high;
  }
  return true;
}

export function multiplyInt64([{ halves: a }, { halves: b }]: readonly Chunk[], out: WritableChunk): boolean {
  if (trySimd('multiplyInt64', a, b, out.halves, out.size)) return true;
  for (let i = 0, { halves, size } = out; i < size; i++) {
    const product = doubleAt(a, i) * doubleAt(b, i);
    if (Math.abs(product) > 9.2e18 && !out.isNull(i)) return false;
    // The low word is exact by itself. The double is then near enough to tell what the low words carry.
    const lowA = a[i << 1];
    const lowB = b[i << 1];
    const low = (halves[i << 1] = Math.imul(lowA, lowB));
    halves[(i << 1) | 1] = Math.floor((product - (low >>> 0)) * 2.3283064365386963e-10 + 0.5);
  }
  return true;
}

/** An int64 modulo a whole number from 1 up to 2²⁶, from 0 up. Each half is reduced first, which keeps every step exact. */
function moduloAt(halves: Int32Array, index: number, divisor: number): number {
  const sum = modulo(halves[2 * index + 1], divisor) * modulo(WORD, divisor) + (halves[2 * index] >>> 0);
  return modulo(sum, divisor);
}

/** For whole numbers below 2⁵³. `%` on doubles is a call to a slow routine. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

export function remainderInt64([{ halves: a }, { halves: b }]: readonly Chunk[], out: WritableChunk): boolean {
  for (let i = 0, { halves, size } = out; i < size; i++) {
    const dividend = doubleAt(a, i);
    const divisor = Math.abs(doubleAt(b, i));
    if (divisor !== 0 && Math.abs(dividend) <= Number.MAX_SAFE_INTEGER) {
      setInt64(halves, i, Math.sign(dividend) * modulo(Math.abs(dividend), divisor));
    } else if (divisor !== 0 && divisor <= 2 ** 26) {
      const rest = moduloAt(a, i, divisor);
      setInt64(halves, i, dividend < 0 && rest > 0 ? rest - divisor : rest);
    } else if (!out.isNull(i)) {
      return false;
    }
  }
  return true;
}

/** Rounds down to a multiple of `width`. */
export function floorInt64({ halves: from }: Chunk, out: WritableChunk, width: number): boolean {
  if (width > 2 ** 26) return floorSmallInt64(from, out, width);
  for (let i = 0, { halves, size } = out; i < size; i++) {
    const low = (from[2 * i] >>> 0) - moduloAt(from, i, width);
    if (from[2 * i + 1] === -(2 ** 31) && low < 0 && !out.isNull(i)) return false;
    halves[2 * i] = low;
    halves[2 * i + 1] = from[2 * i + 1] - +(low < 0);
  }
  return true;
}

function floorSmallInt64(from: Int32Array, out: WritableChunk, width: number): boolean {
  for (let i = 0, { halves, size } = out; i < size; i++) {
    const value = doubleAt(from, i);
    if (!(Math.abs(value) + width < 2 ** 52) && !out.isNull(i)) return false;
    setInt64(halves, i, Math.floor(value / width) * width);
  }
  return true;
}

export function absInt64([{ halves: from }]: readonly Chunk[], out: WritableChunk): boolean {
  for (let i = 0, { halves, size } = out; i < size; i++) {
    const flip = from[2 * i + 1] >> 31;
    const low = (halves[2 * i] = ((from[2 * i] ^ flip) - flip) | 0);
    const high = (halves[2 * i + 1] = ((from[2 * i + 1] ^ flip) + (flip & +(low === 0))) | 0);
    if (high < 0 && !out.isNull(i)) return false;
  }
  return true;
}

/** The greater of each pair, or with `sign` of −1 the lesser. */
export function extremeInt64(
  [{ halves: a }, { halves: b }]: readonly Chunk[],
  out: WritableChunk,
  sign: number,
): boolean {
  for (let at = 0, { halves, size } = out; at < 2 * size; at += 2) {
    const order = (a[at + 1] - b[at + 1]) * WORD + ((a[at] >>> 0) - (b[at] >>> 0));
    const takesA = 0 - +(sign * order >= 0);
    halves[at] = (a[at] & takesA) | (b[at] & ~takesA);
    halves[at + 1] = (a[at + 1] & takesA) | (b[at + 1] & ~takesA);
  }
  return true;
}

/** Bits 0, 1 and 2 of `accepts` are the verdicts for less, equal and greater. */
export function compareInt64(a: Int32Array, b: Int32Array, accepts: number, out: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const lowA = a[2 * i] >>> 0;
    const lowB = b[2 * i] >>> 0;
    const high = +(a[2 * i + 1] > b[2 * i + 1]) - +(a[2 * i + 1] < b[2 * i + 1]);
    const order = 2 * high + +(lowA > lowB) - +(lowA < lowB);
    out[i] = (accepts >> (+(order >= 0) + +(order > 0))) & 1;
  }
}

/** The same against doubles, where bit 3 is the verdict for NaN. Rounding to a double keeps order, but can make a tie. */
export function compareInt64ToDoubles(a: Chunk, b: Float64Array, accepts: number, out: Int32Array): void {
  for (let i = 0, { halves, size } = a; i < size; i++) {
    const near = doubleAt(halves, i);
    let bit = +!(near < b[i]) + +!(near <= b[i]) + +(b[i] !== b[i]);
    if (Math.abs(near) > Number.MAX_SAFE_INTEGER && bit === 1) bit = +(a.int64[i] >= b[i]) + +(a.int64[i] > b[i]);
    out[i] = (accepts >> bit) & 1;
  }
}
