import { sort, tail } from '@tickframe/table-ops';
import { oracle } from '@tickframe/testkit';
import { op } from '@tickframe/updateby';
import { Decimal } from '@tickframe/values';
import { test } from 'vitest';
import { check, extreme, fewKeys, ofPresent, over, quarters, sum } from './recompute.js';

const floats = { schema: { K: 'string', X: 'float64', N: 'int8' }, values: { K: fewKeys, X: quarters } };

function std(values) {
  const mean = sum(values) / values.length;
  return values.length < 2 ? null : Math.sqrt(sum(values.map((x) => (x - mean) ** 2)) / (values.length - 1));
}

function wavg(rows) {
  const pairs = rows.filter((r) => r.X !== null && r.N !== null);
  return pairs.length === 0 ? null : sum(pairs.map((r) => r.X * r.N)) / (0 + sum(pairs.map((r) => r.N)));
}

const group = (window) => [op.rollingGroup('Id', window), over(window, (rows) => rows.map((r) => r.Id))];
const total = (window) => [op.rollingSum('X', window), over(window, ofPresent('X', sum))];

test.each([[4], [{ before: 2, after: 3 }]])('every operator over the window %j', (w) => {
  const mean = (xs) => sum(xs) / xs.length;
  const product = (xs) => xs.reduce((a, b) => a * b);
  const digits = { empty: '', of: (n) => `${n};`, combine: (a, b) => a + b, result: (text) => text };
  check(floats, ['K'], {
    Sum: total(w),
    Avg: [op.rollingAvg('X', w), over(w, ofPresent('X', mean))],
    Min: [op.rollingMin('X', w), over(w, extreme('X', -1))],
    Max: [op.rollingMax('N', w), over(w, extreme('N', 1))],
    Product: [op.rollingProduct('X', w), over(w, ofPresent('X', product))],
    Std: [op.rollingStd('X', w), over(w, ofPresent('X', std))],
    Wavg: [op.rollingWavg('X', 'N', w), over(w, wavg)],
    Count: [op.rollingCount('K', w), over(w, (rows) => oracle.presentValues(rows, 'K').length)],
    Positive: [op.rollingCountWhere('X > 0', w), over(w, (rows) => rows.filter((r) => r.X > 0).length)],
    Either: [
      op.rollingCountWhere((r) => r.N === 1 || r.X < 0, w),
      over(w, (rows) => rows.filter((r) => r.N === 1 || r.X < 0).length),
    ],
    Group: [op.rollingGroup('X', w), over(w, (rows) => rows.map((r) => r.X))],
    Formula: [
      op.rollingFormula(['N', 'K'], (ns, ks) => `${ns}/${ks}`, w, 'string'),
      over(w, (rows) => `${rows.map((r) => r.N)}/${rows.map((r) => r.K)}`),
    ],
    Custom: [
      op.custom({ columns: ['N'], window: w, type: 'string', ...digits }),
      over(w, (rows) => rows.map((r) => `${r.N};`).join('')),
    ],
  });
});

const rowWindows = [
  1,
  13,
  { before: 9, after: -4 },
  { before: -2, after: 6 },
  { after: 1 },
  { before: Infinity, after: 2 },
  { before: 1, after: Infinity },
];

test.each([[[]], [['K']], [['K', 'N']]])('windows of rows, by %j', (keys) => {
  const columns = rowWindows.flatMap((w, i) => [
    [`Sum${i}`, total(w)],
    ...(Math.max(w.before ?? 0, w.after ?? 0) === Infinity ? [] : [[`Ids${i}`, group(w)]]),
  ]);
  check(floats, keys, Object.fromEntries(columns));
});

const timeWindows = (time, unit) =>
  [{ before: 5 }, {}, { before: 3, after: 4 }, { before: 8, after: -1 }, { before: -2, after: 6 }].flatMap((w, i) => {
    const { before = 0, after = 0 } = w;
    const window = { time, before: `${before}${unit}`, after: `${after}${unit}` };
    return [
      [`Ids${i}`, [op.rollingGroup('Id', window), group({ time, ...w })[1]]],
      [`Sum${i}`, [op.rollingSum('X', window), total({ time, ...w })[1]]],
    ];
  });

test.each([
  ['timestamp', 'ms', (n) => new Date(1.7e12 + n)],
  ['timestampNs', 'ns', (n) => 1_700_000_000_000_000_000n + BigInt(n)],
])('windows of %s, with ties and missing times', (type, unit, timeOf) => {
  const T = (random, id) => (random.chance(0.1) ? null : timeOf(2 * Math.floor(id / 3)));
  const source = { schema: { ...floats.schema, T: type }, values: { ...floats.values, T } };
  check(source, ['K'], Object.fromEntries(timeWindows('T', unit)));
});

test('late rows and changed times, behind a sort', () => {
  const source = { schema: { ...floats.schema, T: 'int32' }, values: { ...floats.values, T: (r) => r.below(60) } };
  check(
    source,
    ['K'],
    { ...Object.fromEntries(timeWindows('T', 'ms')), Rows: group(3) },
    { before: (t) => sort(t, 'T'), beforeRows: (rows) => oracle.sortRows(rows, { T: 'asc' }) },
  );
});

test('a source that evicts its oldest rows', () => {
  const options = { before: (t) => tail(t, 25), beforeRows: (rows) => rows.slice(-25), cycles: 30 };
  check(floats, ['K'], { Back: group(5), Both: group({ before: 2, after: 2 }) }, options);
});

test('int64 and decimal stay exact, and extremes take any ordered type', () => {
  const exact = (reduce) => (values) => values.map(Decimal.from).reduce(reduce);
  const decimalSum = exact((a, b) => a.plus(b));
  const decimalProduct = exact((a, b) => a.times(b));
  const w = { before: 2, after: 1 };
  const of = (name, summarize) => over(w, ofPresent(name, summarize));
  check({ schema: { L: 'int64', D: 'decimal', S: 'string', B: 'bool', T: 'timestamp' } }, ['B'], {
    LongSum: [op.rollingSum('L', w), of('L', sum)],
    LongAvg: [op.rollingAvg('L', w), of('L', (xs) => Number(sum(xs)) / xs.length)],
    LongMax: [op.rollingMax('L', w), over(w, extreme('L', 1))],
    Sum: [op.rollingSum('D', w), of('D', (xs) => `${decimalSum(xs)}`)],
    Avg: [op.rollingAvg('D', w), of('D', (xs) => `${decimalSum(xs).dividedBy(Decimal.from(xs.length))}`)],
    Product: [op.rollingProduct('D', w), of('D', (xs) => `${decimalProduct(xs)}`)],
    Min: [op.rollingMin('D', w), over(w, extreme('D', -1, true))],
    Text: [op.rollingMax('S', w), over(w, extreme('S', 1))],
    First: [op.rollingMin('T', w), over(w, extreme('T', -1))],
    Times: [op.rollingGroup('T', w), over(w, (rows) => rows.map((r) => r.T))],
    Trues: [op.rollingSum('B', w), of('B', (xs) => xs.filter(Boolean).length)],
  });
});

test('fill, lag and lead take any type, and may replace their column', () => {
  const schema = { A: 'bool', B: 'int16', C: 'timestampNs', D: 'string', E: 'list', F: 'object', G: 'float32' };
  const columns = Object.keys(schema).flatMap((name) => [
    [name, [op.fill(name), (rows, i) => rows.slice(0, i + 1).findLast((r) => r[name] !== null)?.[name] ?? null]],
    [`Lag${name}`, [op.lag(name, 3), (rows, i) => rows[i - 3]?.[name] ?? null]],
    [`Lead${name}`, [op.lead(name), (rows, i) => rows[i + 1]?.[name] ?? null]],
  ]);
  check({ schema }, ['A'], Object.fromEntries(columns));
});
