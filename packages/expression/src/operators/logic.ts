import type { Chunk, WritableChunk } from '@tickframe/chunk';
import type { Guard } from '../evaluation/guarded-reader.js';
import { isConstant, type Kernel, mapChunks, sharesMuch } from '../evaluation/kernel-column.js';
import { boundSieve, LogicSieve, sieveOf, withSieve } from '../sieves/sieve.js';
import type { Spot } from '../syntax/spot.js';
import { columnOf, constantOf, type Term } from '../term.js';

export function not(operand: Term, spot: Spot): Term {
  const column = mapChunks('bool', [columnOf(operand, '!', 'bool')], ([chunk], out) => {
    for (let i = 0, { size } = out, from = chunk.int32, to = out.int32; i < size; i++) to[i] = from[i] ^ 1;
    out.addNullsOf(chunk);
  });
  const { match } = operand;
  return { column, spot, match: match && { ...match, invert: !match.invert } };
}

export function logic(operator: '&&' | '||', left: Term, right: Term, spot: Spot): Term {
  const inputs = [columnOf(left, operator, 'bool'), columnOf(right, operator, 'bool')];
  const decisive = Number(operator === '||');
  if (constantOf(left) === decisive) return { column: left.column, spot };
  const kernel: Kernel = ([a, b], out) => {
    if (a.nulls !== null || b.nulls !== null) threeValued(a, b, out, decisive);
    else if (operator === '&&') and(a.int32, b.int32, out.int32, out.size);
    else or(a.int32, b.int32, out.int32, out.size);
  };
  const isUndecided: Guard = (first, i) => first.int32[i] !== decisive || first.isNull(i);
  const column = mapChunks('bool', inputs, kernel, { guards: [isUndecided] });
  // A right side that can throw must see only the undecided rows, which takes telling null from false.
  if (isConstant(column) || inputs[1].canThrow) return { column, spot };
  // Each sieve has readers of its own, so a part that they have in common would be computed by each.
  const sieve = () =>
    sharesMuch(column)
      ? boundSieve(column, '==', 1)
      : new LogicSieve(sieveOf(inputs[0]), sieveOf(inputs[1]), operator === '&&');
  return { column: withSieve(column, sieve), spot };
}

function and(a: Int32Array, b: Int32Array, out: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) out[i] = a[i] & b[i];
}

function or(a: Int32Array, b: Int32Array, out: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) out[i] = a[i] | b[i];
}

/** `decisive` on either side settles the result. Otherwise a null on either side makes it null. */
function threeValued(a: Chunk, b: Chunk, out: WritableChunk, decisive: number): void {
  const nulls = out.writableNulls();
  const other = decisive ^ 1;
  for (let i = 0; i < out.size; i++) {
    const leftNull = a.nulls === null ? 0 : a.nulls[i];
    const rightNull = b.nulls === null ? 0 : b.nulls[i];
    const settled = (((a.int32[i] ^ other) & ~leftNull) | ((b.int32[i] ^ other) & ~rightNull)) & 1;
    out.int32[i] = settled ^ other;
    nulls[i] = (leftNull | rightNull) & ~settled;
  }
}
