import type { Chunk, ChunkBuffer, WritableChunk } from '@tickframe/chunk';
import type { ColumnSource } from '@tickframe/column-source';
import { SharedCodes } from '../evaluation/choose-text.js';
import type { Guard } from '../evaluation/guarded-reader.js';
import { isConstant, type Kernel, mapChunks, type WordKernel } from '../evaluation/kernel-column.js';
import type { Spot } from '../syntax/spot.js';
import { columnOf, type Term } from '../term.js';
import { either } from '../typing/common-type.js';

const isTrue: Guard = (test, i) => test.int32[i] === 1 && !test.isNull(i);
const isNotTrue: Guard = (test, i) => !isTrue(test, i);
const isNull: Guard = (first, i) => first.isNull(i);

/** `?:`, in which a null test takes the second branch, as in JavaScript and SQL. */
export function conditional(test: Term, then: Term, otherwise: Term, spot: Spot): Term {
  const condition = columnOf(test, '?', 'bool');
  const kernel: Kernel = ([{ int32: verdicts, nulls }, a, b], out) => pick(verdicts, nulls, a, b, out);

  return either(then, otherwise, spot, (a, b) => {
    if (isConstant(condition)) return condition.stored === 1 ? a : b;
    const choose = chooserOf(a, b);
    const words: WordKernel = ([{ int32: verdicts, nulls }, ...branches], buffer) =>
      choose(verdicts, nulls, branches, buffer);
    return mapChunks(a.type, [condition, a, b], kernel, { guards: [isTrue, isNotTrue], words });
  });
}

/** `??`. */
export function coalesce(value: Term, fallback: Term, spot: Spot): Term {
  const kernel: Kernel = ([a, b], out) => (a.nulls === null ? out.copyFrom(a) : pick(null, a.nulls, a, b, out));

  return either(value, fallback, spot, (a, b) => {
    if (isConstant(a)) return a.stored === null ? b : a;
    const choose = chooserOf(a, b);
    const words: WordKernel = (branches, buffer) => choose(null, branches[0].nulls, branches, buffer);
    return mapChunks(a.type, [a, b], kernel, { guards: [isNull], words });
  });
}

/** `pick` in the `words` form. */
function chooserOf(a: ColumnSource, b: ColumnSource): typeof pickWords {
  if (a.type !== 'string') return pickWords;
  const codes = new SharedCodes([a, b]);
  return (...parts) => codes.choose(...parts);
}

/** `pick` for decimals that both come as words. */
function pickWords(
  verdicts: Int32Array | null,
  nulls: Uint8Array | null,
  [a, b]: readonly Chunk[],
  buffer: ChunkBuffer,
): Chunk | null {
  if (a.scale < 0 || b.scale < 0) return null;
  const out = buffer.take('float64', a.size);
  out.scale = Math.max(a.scale, b.scale);
  pick(verdicts, nulls, a, b, out);
  return out;
}

/** Takes `a` where the verdict is 1 and `nulls` is 0, and `b` elsewhere. Either array may be missing. */
function pick(verdicts: Int32Array | null, nulls: Uint8Array | null, a: Chunk, b: Chunk, out: WritableChunk): void {
  const { size, lane } = out;
  const takesA = (i: number): number => (verdicts === null ? 1 : verdicts[i]) & (nulls === null ? 1 : nulls[i] ^ 1);
  if (lane === 'object' || lane === 'int32') {
    for (let i = 0; i < size; i++) out.set(i, (takesA(i) === 1 ? a : b).get(i));
    return;
  }
  // By masks, since a condition is often as hard to predict as a coin.
  for (let i = 0, first = a.halves, second = b.halves, to = out.halves; i < size; i++) {
    const mask = -takesA(i) | 0;
    to[2 * i] = (first[2 * i] & mask) | (second[2 * i] & ~mask);
    to[2 * i + 1] = (first[2 * i + 1] & mask) | (second[2 * i + 1] & ~mask);
  }
  if (a.nulls === null && b.nulls === null) return;
  for (let i = 0, to = out.writableNulls(); i < size; i++) to[i] = +(takesA(i) === 1 ? a : b).isNull(i);
}
