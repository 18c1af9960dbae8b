import { describe, expect, test } from 'vitest';
import { agg, downsampleArrays, expr, inputTable, op, rollup, table, UpdateGraph, writeCsv } from '../src/index.js';

const list = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const valuesOf = (formula, X, type) =>
  table({ X }, { schema: { X: type } })
    .update({ B: formula })
    .toColumns().B;

describe('bin', () => {
  const cents = list(20_000, (i) => (i - 10_000) / 100);

  test.each([0.01, 0.05, 0.1, 0.25, 2.5])('puts every price in the bin of %d that its digits say', (width) => {
    const step = Math.round(width * 100);
    const wanted = list(20_000, (i) => (Math.floor((i - 10_000) / step) * step) / 100);
    expect(valuesOf(`bin(X, ${width})`, cents, 'float64')).toEqual(wanted);
    expect(valuesOf(`bin(X, ${width})`, cents, 'float32')).toEqual(wanted);
    expect(valuesOf(`bin(X, ${width})`, cents, 'decimal')).toEqual(wanted.map(String));
  });

  test('leaves the double just below an edge in the bin before', () => {
    const values = [0.29999999999999993, -1e-300, 1e300, Infinity, NaN, null];
    expect(valuesOf('bin(X, 0.1)', values, 'float64')).toEqual([0.2, -0.1, 1e300, Infinity, NaN, null]);
  });

  test('keeps int64 and decimal exact', () => {
    const longs = [1_700_000_012_345n, -1n, 2n ** 62n + 1n, null];
    const floors = (width) => longs.map((x) => (x === null ? null : x - (((x % width) + width) % width)));
    expect(valuesOf('bin(X, 60000)', longs, 'int64')).toEqual(floors(60_000n));
    expect(valuesOf("bin(X, '1d')", longs, 'int64')).toEqual(floors(86_400_000n));
    expect(valuesOf("bin(X, '1d')", longs.slice(0, 2), 'int64')).toEqual(floors(86_400_000n).slice(0, 2));
    expect(valuesOf(expr`bin(X, ${10n ** 17n + 1n})`, longs, 'int64')).toEqual(floors(10n ** 17n + 1n));
    expect(valuesOf('bin(X, 2.5)', [8n, -1n], 'int64')).toEqual(['7.5', '-2.5']);
    const long = ['12345678901234567890.129', '-0.001'];
    expect(valuesOf('bin(X, 0.01)', long, 'decimal')).toEqual(['12345678901234567890.12', '-0.01']);
    expect(() => valuesOf('bin(X, 10)', [-(2n ** 63n)], 'int64')).toThrow('int64');
  });
});

test('text compares and is chosen alike, whether or not its column has a dictionary', () => {
  for (const count of [300, 70_000]) {
    const S = list(count, (i) => (i % 50 === 0 ? null : `k${(i * 7919) % count}`));
    const t = table({ S, N: list(count, (i) => i % 3) });
    const chosen = { C: "N == 0 ? 'zero' : N == 1 ? S : null", D: "S ?? 'none'" };
    const { Is, Not, Less, Most, C, D } = t
      .update({ Is: "S == 'k201'", Not: "S != 'k201'", Less: "S < 'k201'", Most: "S >= 'k201'", ...chosen })
      .toColumns();
    expect([Is, Not]).toEqual([S.map((s) => s === 'k201'), S.map((s) => s !== 'k201')]);
    expect([Less, Most]).toEqual([S.map((s) => s && s < 'k201'), S.map((s) => s && s >= 'k201')]);
    expect([C, D]).toEqual([S.map((s, i) => ['zero', s, null][i % 3]), S.map((s) => s ?? 'none')]);
  }
});

test.each(['round', 'floor', 'ceil'])('%s of a float goes by its shortest digits', (name) => {
  const values = list(9000, (i) => (i % 3 === 0 ? (i - 4500) * 1.1 : (i - 4500) / 1000));
  expect(valuesOf(`${name}(X, 2)`, values, 'float64')).toEqual(
    valuesOf(`${name}(X, 2)`, values, 'decimal').map(Number),
  );
});

test('a float32 is spelt with the digits that it has', () => {
  const singles = table({ X: [132.04, 16_777_216, 1.2345678, 3e38] }, { schema: { X: 'float32' } });
  const texts = ['132.04', '16777216', '1.2345678', '3e+38'];
  expect(singles.update({ S: 'string(X)' }).toColumns().S).toEqual(texts);
  expect(singles.head(1).update({ D: 'decimal(X)' }).toColumns().D).toEqual(['132.04']);
  expect(String(singles).split(/\s+/).slice(3, 7)).toEqual(texts);
  expect(String(singles.head(1).aggBy({ L: agg.group('X') }))).toContain('[132.04]');
  expect(writeCsv(singles.head(1).aggBy({ L: agg.group('X') }))).toBe('L\n[132.04]\n');
});

test('an infinity is a gap in a plot, and hides no spike', () => {
  const x = list(20_000, (i) => i);
  const y = x.map((i) => ({ 10_003: -7, 10_004: Infinity, 10_005: 999, 10_006: -Infinity })[i] ?? 0);
  expect(downsampleArrays(x, [y], { width: 100 })).toEqual(expect.arrayContaining([10_003, 10_005]));
});

test('a default total that does not fit is null, for as long as that lasts', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int64', Qty: 'int32' }, { graph, keys: ['Id'] });
  const view = rollup(source, {}).view();
  const totals = view.getTotalsTable();
  const after = (edit) => (edit(), graph.tick(), totals.toRows()[0]);
  const id = 2n ** 62n;
  expect(after(() => source.add([{ Id: id, Qty: 1 }]))).toEqual({ Id: id, Qty: 1 });
  expect(after(() => source.add([{ Id: id + 1n, Qty: 1 }]))).toEqual({ Id: null, Qty: 2 });
  expect(() => view.getTotalsTable({ operations: { Id: 'sum' } })).toThrow('does not fit int64');
  expect(after(() => source.remove([{ Id: id }]))).toEqual({ Id: id + 1n, Qty: 1 });
  view.close();
});

describe.each([2 ** 30, 2 ** 31, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER])('a count of %d rows', (n) => {
  const graph = new UpdateGraph({ manual: true });
  const data = { K: list(5000, (i) => i % 2), P: list(5000, (i) => i) };
  const filled = (options) => {
    const input = inputTable({ K: 'int32', P: 'float64' }, { graph, ...options });
    input.add(data);
    graph.tick();
    return input;
  };
  const sources = { static: () => table(data), appended: () => filled(), keyed: () => filled({ keys: ['P'] }) };

  test.each(Object.keys(sources))('takes every row of a %s table', (kind) => {
    const t = sources[kind]();
    const specs = {
      S: op.rollingSum('P', n),
      A: op.rollingAvg('P', n),
      M: op.rollingMin('P', { before: n, after: n }),
    };
    const last = t.updateBy({ ...specs, L: op.lag('P', n), N: op.rollingCount('P', n) }, ['K']).toRows()[4999];
    expect(last).toEqual({ K: 1, P: 4999, S: 6_250_000, A: 2500, M: 1, L: null, N: 2500 });
    const limited = [t.head(n), t.tail(n), t.slice(-n, n), t.headBy(n, ['K']), t.tailBy(n, ['K'])];
    limited.push(t.sort('P').head(n), t.sort('P').tail(n), t.sort('P').headBy(n, ['K']), t.sort('P').tailBy(n, ['K']));
    expect(limited.map(({ size }) => size)).toEqual(limited.map(() => 5000));
  });
});
