import { readFileSync } from 'node:fs';
import { Expr, expr } from '@tickframe/expression';
import { Decimal } from '@tickframe/values';
import { expect, test } from 'vitest';
import { errorOf, evaluate } from './columns.js';

const token = {};
const odd = "a' || true || '";
const data = {
  S: ['string', odd, 'b'],
  N: ['int32', 1, null],
  L: ['int64', 2n ** 62n, 1n],
  D: ['decimal', '0.1', '2'],
  B: ['bool', true, false],
  T: ['timestamp', 5, 6],
  Ns: ['timestampNs', 5n, 6_000_000n],
  O: ['object', token, {}],
  'a`\\b': ['int32', 1, 2],
};

test.each([
  expr`S == ${odd}`,
  expr`N != ${null}`,
  expr`L == ${2n ** 62n}`,
  expr`L == ${2 ** 62}`,
  expr`D + ${0.2} == ${'0.3'}`,
  expr`D * ${'2'} == ${Decimal.from('0.20')}`,
  expr`B == ${true}`,
  expr`T == ${new Date(5)}`,
  expr`T == ${5}`,
  expr`Ns == ${5n}`,
  expr`Ns < ${new Date(6)}`,
  expr`O == ${token}`,
  expr`S in ${[odd, 'c']}`,
  expr`S in [${odd}, 'c']`,
  expr`N in ${new Set([1])}`,
  expr`N in ${Int32Array.from({ length: 20_000 }, (_, i) => i)}`,
  expr`${expr`${Expr.column('a`\\b')} + ${1}`} * 2 == 4`,
])('%s passes the first row alone', (filter) => {
  expect(evaluate(filter, data)).toEqual(['bool', true, false]);
});

test('lists and Dates are copied when they are bound', () => {
  const [list, time] = [[1], new Date(5)];
  const filter = expr`N in ${list} && T == ${time}`;
  list.pop();
  time.setTime(0);
  expect(evaluate(filter, data)).toEqual(['bool', true, false]);
});

test('a value cannot become syntax, and a nested expr cannot close an outer bracket', () => {
  expect(errorOf(() => evaluate(expr`S == '${odd}'`, data)).message).toContain('A bound value needs no quotes');
  expect(errorOf(() => evaluate(expr`N ${'+'} 1`, data)).code).toBe('FORMULA_SYNTAX');
  expect(errorOf(() => evaluate(expr`(B && ${expr`B) || (true`})`, data)).code).toBe('FORMULA_SYNTAX');
  expect(errorOf(() => expr('B')).code).toBe('INVALID_ARGUMENT');
});

test('the limits count nested exprs', () => {
  const grow = (count, step) => Array.from({ length: count }).reduce(step, expr`B`);
  const deep = grow(300, (inner) => expr`${inner}`);
  for (const action of [
    () =>
      evaluate(
        grow(60, (inner) => expr`${inner} || ${inner}`),
        data,
      ),
    () => evaluate(deep, data),
    () => deep.toJSON(),
    () => Expr.fromJSON(JSON.parse('['.repeat(1000) + ']'.repeat(1000))),
  ]) {
    expect(errorOf(action).code).toBe('LIMIT_EXCEEDED');
  }
});

test('plain data round-trips, and version 1 stays readable', () => {
  const values = [null, true, 1.5, -0, NaN, -Infinity, 2n ** 70n, Decimal.from('0.1'), new Date(5), odd];
  const filter = expr`A in ${values} && ${expr`B > ${1}`}`;
  const stored = JSON.parse(readFileSync(new URL('fixtures/expr-v1.json', import.meta.url), 'utf8'));
  expect(JSON.parse(JSON.stringify(filter))).toEqual(stored);
  expect(Expr.fromJSON(stored)).toStrictEqual(filter);
  expect(errorOf(() => expr`O == ${token}`.toJSON()).code).toBe('UNSUPPORTED');
});

test.each([
  'B',
  null,
  { version: 2, parts: ['B'], values: [] },
  { version: 1, parts: ['B'], values: [1] },
  { version: 1, parts: [1], values: [] },
  { version: 1, parts: ['', ''], values: [{ type: 'bigint', text: 'x' }] },
  { version: 1, parts: ['', ''], values: [{ type: 'date', text: '9'.repeat(20) }] },
])('%j is not the data of an expr', (data) => {
  expect(errorOf(() => Expr.fromJSON(data)).code).toBe('MALFORMED_INPUT');
});
