// Decimal arithmetic on words. The result of an operation on doubles, times the power of ten of its scale, lies within half
// a unit of the exact count of units for as long as that has at most 15 digits, so rounding gives the exact result.
// A kernel gives null when a chunk comes as text or a row has too many digits, and the general rule then does that chunk.

import type { Chunk, ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import { MAX_SCALE, nearestWhole, powerOfTen, toUnits, trySimd } from '@tickframe/chunk/internal';
import type { WordKernel } from './kernel-column.js';

/** Fills `out` with words of the scale whose power of ten is `power`. False if a row that is not null has none. */
type Fill = (a: Float64Array, b: Float64Array, out: WritableChunk, power: number) => boolean;

/** A kernel for one input or two that are all words. */
export function onWords(fill: Fill, scaleOf: (a: number, b: number) => number = Math.max): WordKernel {
  return ([a, b = a], buffer, size) => {
    const scale = scaleOf(a.scale, b.scale);
    if (a.scale < 0 || b.scale < 0 || scale > MAX_SCALE) return null;
    const out = wordsIn(buffer, size, scale, a);
    if (b !== a) out.addNullsOf(b);
    return fill(a.float64, b.float64, out, powerOfTen(scale)) ? out : null;
  };
}

function wordsIn(buffer: ChunkBuffer, size: number, scale: number, input: Chunk): WritableChunk {
  const out = buffer.take('float64', size);
  out.scale = scale;
  out.addNullsOf(input);
  return out;
}

function add(a: Float64Array, b: Float64Array, out: WritableChunk, power: number, sign: number): boolean {
  if (trySimd('addDecimals', a, b, out.float64, out.size, sign * power)) return true;
  for (let i = 0, { float64: to, size } = out; i < size; i++) {
    if (!((Math.abs(a[i]) + Math.abs(b[i])) * power < 999999999999999) && !out.isNull(i)) return false;
    to[i] = nearestWhole((a[i] + sign * b[i]) * power) / power;
  }
  return true;
}

function multiply(a: Float64Array, b: Float64Array, out: WritableChunk, power: number): boolean {
  if (trySimd('multiplyDecimals', a, b, out.float64, out.size, power)) return true;
  for (let i = 0, { float64: to, size } = out; i < size; i++) {
    const units = nearestWhole(a[i] * b[i] * power);
    if (!(Math.abs(units) < 1e15) && !out.isNull(i)) return false;
    to[i] = units / power;
  }
  return true;
}

function remainder(a: Float64Array, b: Float64Array, out: WritableChunk, power: number): boolean {
  for (let i = 0, { float64: to, size } = out; i < size; i++) {
    const dividend = nearestWhole(a[i] * power);
    const divisor = nearestWhole(b[i] * power);
    if (!(Math.abs(dividend) < 1e15 && Math.abs(divisor) < 1e15 && divisor !== 0) && !out.isNull(i)) return false;
    to[i] = (dividend % divisor) / power + 0;
  }
  return true;
}

/** Division is missing, since its result has 34 digits. */
export function arithmeticOnWords(operator: '+' | '-' | '*' | '/' | '%'): WordKernel | undefined {
  if (operator === '*') return onWords(multiply, (a, b) => a + b);
  if (operator === '%') return onWords(remainder);
  return operator === '/' ? undefined : onWords((a, b, out, power) => add(a, b, out, power, operator === '+' ? 1 : -1));
}

/** From whole numbers of any type, or bools. */
export const wholesToWords: WordKernel = ([chunk], buffer, size) => {
  const out = wordsIn(buffer, size, 0, chunk);
  return toUnits(chunk, 0, out.float64, size) ? out : null;
};

/** `floor`, `ceil` or `round`, in which a half goes up. */
export function roundingOnWords(name: string, places: number): WordKernel {
  return ([chunk], buffer, size) => {
    const { scale } = chunk;
    if (scale < 0 || scale - places > 15) return null;
    if (scale <= places) return chunk;
    const out = wordsIn(buffer, size, Math.max(0, places), chunk);
    const units = out.float64;
    if (!toUnits(chunk, scale, units, size)) return null;
    const [step, power] = [powerOfTen(scale - places), powerOfTen(scale)];
    const raise = name === 'floor' ? 0 : name === 'ceil' ? step - 1 : step / 2;
    for (let i = 0; i < size; i++) {
      const rounded = Math.floor((units[i] + raise) / step) * step;
      if (!(Math.abs(rounded) < 1e15) && !out.isNull(i)) return null;
      units[i] = rounded / power + 0;
    }
    return out;
  };
}
