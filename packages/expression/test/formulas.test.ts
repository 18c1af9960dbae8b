import { Chunk } from '@tickframe/chunk';
import { ColumnSource } from '@tickframe/column-source';
import { compileFilter, compileFormula, expr } from '@tickframe/expression';
import { describe, expect, test, vi } from 'vitest';
import { columnsOf, errorOf, evaluate, valuesOf } from './columns.js';

const date = (text) => new Date(text);
const data = {
  F: ['float64', 1.005, -2.5, null],
  G: ['float32', 0.5, 0.1, null],
  N: ['int32', 3, 0, null],
  L: ['int64', 9007199254740993n, -7n, null],
  D: ['decimal', '0.1', '-2.5', null],
  S: ['string', 'Ab', '12', null],
  B: ['bool', true, false, null],
  T: ['timestamp', '2024-02-29T23:59:59.999Z', '1969-12-31T23:59:59Z', null],
  Ns: ['timestampNs', 1500n, -1n, null],
  Iso: ['string', '2024-03-01T00:59:59.999+01:00', '1970-01-01', null],
  List: ['list', [1, 2], [], null],
};

test.each([
  ['N + 1', 'float64', 4, 1, null],
  ['L + 2', 'int64', 9007199254740995n, -5n, null],
  ['L * (2 * 5)', 'int64', 90071992547409930n, -70n, null],
  ['L * (B ? 1 : -1)', 'int64', 9007199254740993n, 7n, null],
  ['L * 1.0', 'float64', 9007199254740992, -7, null],
  ['L / 2', 'float64', 4503599627370496, -3.5, null],
  ['L + null', 'int64', null, null, null],
  ['D + 0.2', 'decimal', '0.3', '-2.3', null],
  ['D * (1 + 0.1)', 'decimal', '0.11', '-2.75', null],
  ['D / 3', 'decimal', `0.0${'3'.repeat(34)}`, `-0.8${'3'.repeat(33)}`, null],
  ['D + L', 'decimal', '9007199254740993.1', '-9.5', null],
  ['D * G', 'float64', 0.05, -2.5 * Math.fround(0.1), null],
  ['D ** 2', 'float64', 0.1 ** 2, 6.25, null],
  ['-D', 'decimal', '-0.1', '2.5', null],
  ['abs(D)', 'decimal', '0.1', '2.5', null],
  ['abs(L)', 'int64', 9007199254740993n, 7n, null],
  ['ceil(D)', 'decimal', '1', '-2', null],
  ['round(F, 2)', 'float64', 1.01, -2.5, null],
  ['floor(F, 1)', 'float64', 1, -2.5, null],
  ['round(L, -1)', 'int64', 9007199254740990n, -10n, null],
  ['sqrt(N * 3) + log(exp(0))', 'float64', 3, 0, null],
  ['isNaN(N / N)', 'bool', false, true, null],
  ['min(N, 2, 5)', 'int32', 2, 0, null],
  ['min(L, D)', 'decimal', '0.1', '-7', null],
  ['N ?? 9', 'int32', 3, 0, 9],
  ['N ?? 0.5', 'float64', 3, 0, 0.5],
  ['N ?? L ?? 1', 'int64', 3n, 0n, 1n],
  ["T ?? '2000-01-01'", 'timestamp', date(data.T[1]), date(data.T[2]), date('2000-01-01')],
  ["B ? 'yes' : N == 0 ? S : null", 'string', 'yes', '12', null],
  ['L == 9007199254740993', 'bool', true, false, false],
  ['L > 9007199254740992.5', 'bool', true, false, null],
  ['L > -7.5', 'bool', true, true, null],
  ['L < 99999999999999999999', 'bool', true, true, null],
  ['L == float64(L)', 'bool', false, true, true],
  ['0.1 == D', 'bool', true, false, false],
  ['G == 0.1', 'bool', false, false, false],
  ['N in [1, 2, 3, 4, 5, 6, 7, 8, 9, null]', 'bool', true, false, true],
  ["T < '2024-02-29T23:59:59.999000001'", 'bool', true, true, null],
  ["Ns < '9999-01-01'", 'bool', true, true, null],
  ['T == Iso', 'bool', true, false, true],
  ["Iso == timestamp('2024-02-29T23:59:59.999Z')", 'bool', true, false, false],
  ["T + '1ms'", 'timestamp', date('2024-03-01'), date(-999), null],
  ['T - N', 'timestamp', date('2024-02-29T23:59:59.996Z'), date(-1000), null],
  ["Ns - '1us' + 1n", 'timestampNs', 501n, -1000n, null],
  ["bin(Ns, '1us')", 'timestampNs', 1000n, -1000n, null],
  ["bin(Ns, '1s')", 'timestampNs', 0n, -1_000_000_000n, null],
  ["bin(T, '1h')", 'timestamp', date('2024-02-29T23:00Z'), date(-3_600_000), null],
  ['bin(F, 2)', 'float64', 0, -4, null],
  ["upper(S) + ':' + string(N)", 'string', 'AB:3', '12:0', null],
  ["startsWith(lower(S), 'a') || endsWith(S, '2')", 'bool', true, true, null],
  ['length(List)', 'int32', 2, 0, null],
  ['List == null', 'bool', false, false, true],
  ['string(Ns)', 'string', '1970-01-01T00:00:00.000001500Z', '1969-12-31T23:59:59.999999999Z', null],
  ['bool(N)', 'bool', true, false, null],
  ['int8(B)', 'int8', 1, 0, null],
  ['decimal(F)', 'decimal', '1.005', '-2.5', null],
  ['int16(object(N))', 'int16', 3, 0, null],
  ['int64(T)', 'int64', 1709251199999n, -1000n, null],
  [{ type: 'string', compute: 'N * 2' }, 'string', '6', '0', null],
  [
    { type: 'decimal!', compute: '0.12345678901234567890123' },
    'decimal',
    ...Array(3).fill('0.12345678901234567890123'),
  ],
])('%j', (formula, ...expected) => {
  expect(evaluate(formula, data)).toEqual(expected);
});

describe('a mistake throws at the call and points at its spot', () => {
  test.each([
    ['N + Sze', 'UNKNOWN_COLUMN', 'Sze'],
    ['N = 1', 'FORMULA_SYNTAX', '='],
    ['lowre(S)', 'FORMULA_SYNTAX', 'lowre'],
    ['lower(N)', 'FORMULA_TYPE', 'N'],
    ['abs(N, 1)', 'FORMULA_TYPE', 'abs'],
    ['S + 1', 'FORMULA_TYPE', '+'],
    ['T + T', 'FORMULA_TYPE', '+'],
    ['Ns + 1', 'FORMULA_TYPE', '1'],
    ['S > 1', 'FORMULA_TYPE', '>'],
    ["N in [1, 'a']", 'FORMULA_TYPE', "'a'"],
    ['B ? S : 1', 'FORMULA_TYPE', '?'],
    ['N && B', 'FORMULA_TYPE', 'N'],
    ["T > 'soon'", 'FORMULA_TYPE', "'soon'"],
    ["bin(T, '5 minutes')", 'FORMULA_TYPE', "'5 minutes'"],
    ['bin(T, 0)', 'FORMULA_TYPE', '0'],
    ["hour(T, 'Mars/Olympus')", 'FORMULA_TYPE', "'Mars/Olympus'"],
    ['B && N > int8(300)', 'INVALID_VALUE', 'int8'],
    ['L + 9223372036854775808', 'OVERFLOW', '9223372036854775808'],
    ['constructor', 'UNKNOWN_COLUMN', 'constructor'],
    ['__proto__', 'UNKNOWN_COLUMN', '__proto__'],
    ['globalThis', 'UNKNOWN_COLUMN', 'globalThis'],
    ["constructor('1')", 'FORMULA_SYNTAX', 'constructor'],
    ['toString(N)', 'FORMULA_SYNTAX', 'toString'],
    ['S.length', 'FORMULA_SYNTAX', '.'],
    ["S['length']", 'FORMULA_SYNTAX', '['],
  ])('%s', (formula, code, spot) => {
    const error = errorOf(() => compileFormula(formula, columnsOf(data), 'Out'));
    expect([error.code, formula.slice(error.start, error.end)]).toEqual([code, spot]);
  });
});

test.each([
  ['L * 10000', 'OVERFLOW', 'row key 0: 9007199254740993 * 10000 does not fit int64'],
  ['L % N', 'INVALID_VALUE', 'row key 1: -7 % 0 has no value'],
  ['D / N', 'INVALID_VALUE', 'row key 1: -2.5 / 0 has no value'],
  ['int32(S)', 'INVALID_VALUE', 'row key 0: "Ab" does not fit int32'],
  [{ type: 'int32', compute: 'F' }, 'INVALID_VALUE', 'row key 0: 1.005 does not fit int32'],
  [{ type: 'int32!', compute: 'N' }, 'INVALID_VALUE', 'row key 2: the formula gave null'],
  ['T > S', 'INVALID_VALUE', 'row key 0: "Ab" is not an ISO time'],
])('the error of %j names the column, row and value', (formula, code, message) => {
  const error = errorOf(() => evaluate(formula, data));
  expect(error.code).toBe(code);
  expect(error.message).toContain(`Column "Out", ${message}`);
});

test('an operand that can fail runs only in the rows that reach it', () => {
  expect(evaluate('N != 0 && L % N == 0', data)).toEqual(['bool', true, false, false]);
  expect(evaluate("S == 'Ab' ? 0 : int32(S)", data)).toEqual(['int32', 0, 12, null]);
  expect(evaluate('N ?? int32(S)', data)).toEqual(['int32', 3, 0, null]);
  expect(evaluate(expr`${''} != '' && N > int32(${''})`, data)).toEqual(['bool', false, false, false]);

  const columns = columnsOf(data);
  const callback = vi.fn((row) => row.N);
  columns.set('View', compileFormula(callback, columns, 'View').column);
  expect(valuesOf(compileFormula('B ? View : -1', columns, 'Out').column, 3)).toEqual([3, -1, -1]);
  expect(callback).toHaveBeenCalledTimes(1);
});

test('a function of text runs once for each different text', () => {
  const texts = { S: ['string', ...Array.from({ length: 10_000 }, (_, i) => `Key${i % 5}`)] };
  const { column } = compileFilter("lower(S) == 'key3'", columnsOf(texts));
  const lower = vi.spyOn(String.prototype, 'toLowerCase');
  const passing = valuesOf(column, 10_000).filter(Boolean).length;
  const calls = lower.mock.calls.length;
  lower.mockRestore();
  expect([passing, calls]).toEqual([2000, 5]);
});

test.each([
  ["S == 'a'", true, false],
  ['upper(S)', 'A', 'B'],
])('%s follows a dictionary code that takes a new meaning', (formula, before, after) => {
  const dictionary = { entries: [null, 'a'], generation: 0 };
  class Coded extends ColumnSource {
    type = 'string';
    reader = () => ({ getChunk: () => new Chunk(Int32Array.of(1), 1, null, dictionary), close() {} });
  }
  const { column } = compileFormula(formula, new Map([['S', new Coded()]]), 'Out');
  expect(column.get(0)).toBe(before);
  dictionary.entries[1] = 'b';
  dictionary.generation++;
  expect(column.get(0)).toBe(after);
});

test.each([
  ["S == 'a'", { column: 'S', values: ['a'], invert: false }],
  ['7 != L', { column: 'L', values: [7n], invert: true }],
  ['N in [1, 1, 2.5, null, 1 + 1]', { column: 'N', values: [1, null, 2], invert: false }],
  ['!(D in [1.50])', { column: 'D', values: ['1.5'], invert: true }],
  ["T == '1970-01-01'", { column: 'T', values: [date(0)], invert: false }],
  ['B != null', { column: 'B', values: [null], invert: true }],
  ['F == NaN', { column: 'F', values: [], invert: false }],
  ['N == F', undefined],
  ['N > 1', undefined],
  ['N == 1 && B', undefined],
  ['Iso == timestamp(0)', undefined],
])('the match of %s', (filter, match) => {
  expect(compileFilter(filter, columnsOf(data)).match).toEqual(match);
});

test('a compiled formula says what it reads, and whether it is a callback', () => {
  const columns = columnsOf(data);
  expect(compileFormula('N + F', columns, 'Out')).toMatchObject({ reads: new Set(['N', 'F']), isCallback: false });
  expect(compileFormula({ type: 'int32!', compute: () => 1 }, columns, 'Out').isCallback).toBe(true);
});

test('long flat chains work, and the limits are refused clearly', () => {
  const chain = (count, item, operator) => Array.from({ length: count }, (_, i) => item(i)).join(operator);
  expect(
    evaluate(
      chain(3000, (i) => `N == ${i + 1}`, ' || '),
      data,
    ),
  ).toEqual(['bool', true, false, false]);
  expect(
    evaluate(
      chain(1000, () => 'N', ' + '),
      data,
    ),
  ).toEqual(['float64', 3000, 0, null]);
  expect(evaluate(`L * 0 + (${chain(990, (i) => `N == ${i} ? ${i} : `, '')} -1)`, data)).toEqual([
    'int64',
    3n,
    0n,
    null,
  ]);
  for (const formula of [
    chain(1100, () => 'N', ' + '),
    `${'('.repeat(201)}N${')'.repeat(201)}`,
    `${'!'.repeat(50_000)}B`,
    `N${' '.repeat(100_000)}`,
    `max(${chain(5000, () => 'N', ',')})`,
    chain(20, () => "decimal('1e10000')", ' * '),
  ]) {
    expect(errorOf(() => evaluate(formula, data)).code).toBe('LIMIT_EXCEEDED');
  }
});
