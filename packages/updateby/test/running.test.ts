import { sort } from '@tickframe/table-ops';
import { oracle } from '@tickframe/testkit';
import { op } from '@tickframe/updateby';
import { Decimal } from '@tickframe/values';
import { test } from 'vitest';
import { check, extreme, fewKeys, ofPresent, quarters, soFar, sum } from './recompute.js';

const floats = { schema: { K: 'string', X: 'float64', N: 'int8' }, values: { K: fewKeys, X: quarters } };
const product = (xs) => xs.reduce((a, b) => a * b);

function delta(name, subtract, onMissing = () => null) {
  return (rows, i) => {
    const value = rows[i][name];
    const previous = rows[i - 1]?.[name] ?? null;
    return value === null ? null : previous === null ? onMissing(value) : subtract(value, previous);
  };
}

const minus = (a, b) => a - b;

test.each([[[]], [['K']]])('cumulative operators by %j, on keys long enough for several checkpoints', (keys) => {
  const hash = (state, n) => (31 * state + (n ?? 200)) % 1009;
  const columns = {
    Sum: [op.cumSum('X'), soFar(ofPresent('X', sum))],
    IntSum: [op.cumSum('N'), soFar(ofPresent('N', sum))],
    Product: [op.cumProd('X'), soFar(ofPresent('X', product))],
    Min: [op.cumMin('X'), soFar(extreme('X', -1))],
    Max: [op.cumMax('N'), soFar(extreme('N', 1))],
    Positive: [op.cumCountWhere('X > 0'), soFar((rows) => rows.filter((r) => r.X > 0).length)],
    Delta: [op.delta('X'), delta('X', minus)],
    OrValue: [op.delta('N', { onMissing: 'value' }), delta('N', minus, (value) => value)],
    OrZero: [op.delta('N', { onMissing: 'zero' }), delta('N', minus, () => 0)],
    Custom: [
      op.custom({ columns: ['N'], empty: 7, next: hash, result: (state) => state }),
      soFar((rows) => rows.map((r) => r.N).reduce(hash, 7)),
    ],
  };
  check(floats, keys, columns, { scale: 16 });
});

test('int64, decimal and times stay exact', () => {
  const exact = (reduce) => (values) => `${values.map(Decimal.from).reduce(reduce)}`;
  const decimalSum = exact((a, b) => a.plus(b));
  const decimalProduct = exact((a, b) => a.times(b));
  const decimalMinus = (a, b) => `${Decimal.from(a).minus(Decimal.from(b))}`;
  const schema = { K: 'int8', L: 'int64', U: 'int64', D: 'decimal', T: 'timestamp', Ns: 'timestampNs' };
  check({ schema, values: { U: (random, id) => (id === 1 ? 2n ** 60n + 1n : random.pick([1n, -1n, null])) } }, ['K'], {
    LongSum: [op.cumSum('L'), soFar(ofPresent('L', sum))],
    LongProduct: [op.cumProd('U'), soFar(ofPresent('U', product))],
    LongMin: [op.cumMin('L'), soFar(extreme('L', -1))],
    LongDelta: [op.delta('L', { onMissing: 'zero' }), delta('L', minus, () => 0n)],
    Sum: [op.cumSum('D'), soFar(ofPresent('D', decimalSum))],
    Product: [op.cumProd('D'), soFar(ofPresent('D', decimalProduct))],
    Max: [op.cumMax('D'), soFar(extreme('D', 1, true))],
    Delta: [op.delta('D', { onMissing: 'zero' }), delta('D', decimalMinus, () => '0')],
    Millis: [op.delta('T'), delta('T', minus)],
    Nanos: [op.delta('Ns'), delta('Ns', minus)],
  });
});

/** `decay` is in rows, or in the unit of the time column. */
function exponential(statistic, { decay, time, onNull = 'skip', onNaN = 'skip' }) {
  return soFar((rows) => {
    let state = null;
    for (const { X: x, [time]: t } of rows) {
      const rule = t === null ? 'skip' : x === null ? onNull : Number.isNaN(x) ? onNaN : 'take';
      if (rule === 'reset') state = null;
      if (rule === 'reset' || rule === 'skip') continue;
      if (state === null) {
        state = { ema: x, ems: x, emMin: x, emMax: x, emStd: null, v: 0, t };
        continue;
      }
      const a = Math.exp(-(time ? Number(t - state.t) : 1) / decay);
      const v = a * (state.v + (1 - a) * (x - state.ema) ** 2);
      const ema = a * state.ema + (1 - a) * x;
      const [emMin, emMax] = [Math.min(a * state.emMin, x), Math.max(a * state.emMax, x)];
      state = { ema, ems: a * state.ems + x, emMin, emMax, emStd: Math.sqrt(v), v, t };
    }
    return state && state[statistic];
  });
}

const X = (random) => (random.chance(0.1) ? random.pick([null, null, NaN]) : 1 + random.next());

function exponentials(options, decay) {
  const rules = [{}, { onNull: 'reset', onNaN: 'poison' }, { onNaN: 'reset' }];
  const columns = ['ema', 'ems', 'emMin', 'emMax', 'emStd'].flatMap((name) =>
    rules.map((rule, i) => [
      name + i,
      [op[name]('X', { ...options, ...rule, decay }), exponential(name, { ...options, ...rule })],
    ]),
  );
  return Object.fromEntries(columns);
}

test('exponential operators by rows', () => {
  check({ ...floats, values: { K: fewKeys, X } }, ['K'], exponentials({ decay: 2.5 }, 2.5), { tolerance: 1e-9 });
});

test.each([
  ['timestamp', '7ms', (n) => new Date(1.7e12 + n)],
  ['timestampNs', '7ns', (n) => 400_000_000n * 2n ** 32n - 30n + BigInt(n)],
])('exponential operators by %s, with late rows behind a sort', (type, decay, timeOf) => {
  const T = (random) => (random.chance(0.1) ? null : timeOf(random.below(100)));
  const source = { schema: { K: 'string', X: 'float64', T: type }, values: { K: fewKeys, X, T } };
  check(source, ['K'], exponentials({ time: 'T', decay: 7 }, decay), {
    before: (t) => sort(t, 'T'),
    beforeRows: (rows) => oracle.sortRows(rows, { T: 'asc' }),
    modes: ['static', 'appended', 'edited'],
    tolerance: 1e-9,
  });
});
