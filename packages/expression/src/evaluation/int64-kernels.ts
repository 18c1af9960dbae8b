import type { Chunk, WritableChunk } from '@tickframe/chunk';

// These work on 32-bit halves and make no bigint. One that returns false has met a row that it cannot do exactly.

const WORD = 2 ** 32;

/** The nearest double. It is exact when it is a safe integer. */
function doubleAt(halves: Int32Array, index: number): number {
  return halves[2 * index + 1] * WORD + (halves[2 * index] >>> 0);
}

function setWhole(halves: Int32Array, index: number, value: number): void {
  halves[2 * index] = value;
  halves[2 * index + 1] = Math.floor(value / WORD);
}

export function int64ToDoubles([{ halves }]: readonly Chunk[], { float64: to, size }: WritableChunk): boolean {
  for (let i = 0; i < size; i++) to[i] = doubleAt(halves, i);
  return true;
}

export function doublesToInt64([{ float64: from }]: readonly Chunk[], out: WritableChunk): boolean {
  for (let i = 0, { halves, size } = out; i < size; i++) {
    if (!Number.isSafeInteger(from[i]) && !out.isNull(i)) return false;
    setWhole(halves, i, from[i]);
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
    setWhole(halves, i, (from[i] - high * WORD) * 1e6);
    halves[2 * i + 1] += high * 1e6;
  }
  return true;
}

/** Adds, or with `flip` of −1 subtracts, since a − b is a + ~b + 1. */
export function addInt64([{ halves: a }, { halves: b }]: readonly Chunk[], out: WritableChunk, flip: number): boolean {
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
  for (let i = 0, { halves, size } = out; i < size; i++) {
    const product = doubleAt(a, i) * doubleAt(b, i);
    if (Math.abs(product) > Number.MAX_SAFE_INTEGER && !out.isNull(i)) return false;
    setWhole(halves, i, product);
  }
  return true;
}

export function remainderInt64([{ halves: a }, { halves: b }]: readonly Chunk[], out: WritableChunk): boolean {
  for (let i = 0, { halves, size } = out; i < size; i++) {
    const dividend = doubleAt(a, i);
    const divisor = doubleAt(b, i);
    if ((divisor === 0 || Math.abs(dividend) > Number.MAX_SAFE_INTEGER) && !out.isNull(i)) return false;
    setWhole(halves, i, dividend % divisor);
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
