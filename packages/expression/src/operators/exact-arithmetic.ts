import type { Chunk, WritableChunk } from '@tickframe/chunk';
import type { ColumnSource } from '@tickframe/column-source';
import { Decimal, TickframeError } from '@tickframe/values';
import { describeValue, fitsInt64 } from '@tickframe/values/internal';
import { arithmeticOnWords } from '../evaluation/decimal-kernels.js';
import { addInt64, multiplyInt64, remainderInt64 } from '../evaluation/int64-kernels.js';
import { mapRows } from '../evaluation/map-rows.js';
import type { Spot } from '../syntax/spot.js';

interface Int64Operator {
  rule(a: bigint, b: bigint): bigint;
  fast(inputs: readonly Chunk[], out: WritableChunk): boolean;
}

const INT64 = {
  '+': { rule: (a, b) => a + b, fast: (inputs, out) => addInt64(inputs, out, 0) },
  '-': { rule: (a, b) => a - b, fast: (inputs, out) => addInt64(inputs, out, -1) },
  '*': { rule: (a, b) => a * b, fast: multiplyInt64 },
  '%': { rule: (a, b) => a % b, fast: remainderInt64 },
} satisfies Record<string, Int64Operator>;

export function int64Arithmetic(
  operator: keyof typeof INT64,
  type: 'int64' | 'timestampNs',
  left: ColumnSource,
  right: ColumnSource,
  spot: Spot,
): ColumnSource {
  const { rule, fast } = INT64[operator];
  const checked = (a: bigint, b: bigint): bigint => {
    if (operator === '%' && b === 0n) throw new TickframeError('INVALID_VALUE', `${a} % 0 has no value`);
    const result = rule(a, b);
    if (fitsInt64(result)) return result;
    throw new TickframeError('OVERFLOW', `${a} ${operator} ${b} does not fit ${type}`);
  };
  return mapRows(type, [left, right], checked, { spot, fast });
}

const DECIMAL = { '+': 'plus', '-': 'minus', '*': 'times', '/': 'dividedBy', '%': 'remainder' } as const;
/** A short formula must not multiply its way to gigabytes of digits. */
const MAX_DIGITS = 100_000;

export function decimalArithmetic(
  operator: keyof typeof DECIMAL,
  left: ColumnSource,
  right: ColumnSource,
  spot: Spot,
): ColumnSource {
  const method = DECIMAL[operator];
  const divides = operator === '/' || operator === '%';
  const rule = (a: string, b: string): string => {
    if (divides && b === '0') throw new TickframeError('INVALID_VALUE', `${a} ${operator} 0 has no value`);
    if (operator !== '+' && operator !== '-' && a.length + b.length > MAX_DIGITS) {
      const sum = `${describeValue(a)} ${operator} ${describeValue(b)}`;
      throw new TickframeError('LIMIT_EXCEEDED', `${sum} has more than ${MAX_DIGITS} digits`);
    }
    return Decimal.from(a)[method](Decimal.from(b)).toString();
  };
  return mapRows('decimal', [left, right], rule, { spot, words: arithmeticOnWords(operator) });
}
