import type { Chunk } from '@tickframe/chunk';
import { invalidArgument } from '@tickframe/table/internal';
import { type ColumnType, decodeValue, encodeValue, TickframeError, type TypeSpec } from '@tickframe/values';
import { parseTypeSpec } from '@tickframe/values/internal';
import type { Input } from '../spec.js';

export function checkFunction(value: unknown, what: string): void {
  if (typeof value !== 'function') throw invalidArgument(what, 'a function', value);
}

/** Gives a row's values as they read, for a user's function. */
export function rowReader(inputs: readonly Input[]): (chunks: readonly Chunk[], row: number) => unknown[] {
  return (chunks, row) => inputs.map(({ column }, i) => decodeValue(column.type, chunks[i].get(row)));
}

/** Checks what a user's function returns, and gives its stored form. */
export function resultEncoder(spec: TypeSpec, name: string): { type: ColumnType; encode(value: unknown): unknown } {
  const { type, nullable } = parseTypeSpec(spec, `op.${name}`);
  return {
    type,
    encode(value) {
      const stored = encodeValue(type, value, `the result of op.${name}`);
      if (stored !== null || nullable) return stored;
      throw new TickframeError('INVALID_VALUE', `op.${name} gave null, but the type is '${spec}'`);
    },
  };
}
