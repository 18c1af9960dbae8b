import type { Chunk, WritableChunk } from '@tickframe/chunk';
import { type ColumnSource, ConstantColumn } from '@tickframe/column-source';
import { KernelColumn } from '../kernel-column.js';
import { constantOf, type Term, typeError } from '../term.js';

export function boolColumn(term: Term, user: string): ColumnSource {
  if (constantOf(term) === null) return new ConstantColumn('bool', null);
  if (term.column.type !== 'bool')
    throw typeError(`${user} needs true or false, but this is ${term.column.type}.`, term.spot);
  return term.column;
}

export function not(operand: Term): ColumnSource {
  return new KernelColumn('bool', [boolColumn(operand, '!')], ([chunk], out) => {
    for (let i = 0, { size } = out, from = chunk.int32, to = out.int32; i < size; i++) to[i] = from[i] ^ 1;
    out.addNullsOf(chunk);
  });
}

export function logic(operator: '&&' | '||', left: Term, right: Term): ColumnSource {
  const inputs = [boolColumn(left, operator), boolColumn(right, operator)];
  return new KernelColumn('bool', inputs, ([a, b], out) => {
    if (a.nulls !== null || b.nulls !== null) threeValued(a, b, out, Number(operator === '||'));
    else if (operator === '&&') and(a.int32, b.int32, out.int32, out.size);
    else or(a.int32, b.int32, out.int32, out.size);
  });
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
