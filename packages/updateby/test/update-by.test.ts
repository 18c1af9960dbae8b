import { blinkTable, inputTable, table } from '@tickframe/table';
import { sort, ungroup } from '@tickframe/table-ops';
import { UpdateValidator } from '@tickframe/testkit';
import { op, runOp, updateBy } from '@tickframe/updateby';
import { UpdateGraph } from '@tickframe/update-graph';
import { describe, expect, test } from 'vitest';

/** A keyed table, and a function that writes to it and gives the column R. */
function live(schema, query) {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', ...schema }, { keys: ['Id'], graph });
  const result = query(source);
  return (...rows) => {
    source.add(rows);
    graph.tick();
    return result.toColumns().R;
  };
}

const failure = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });

/** As `runOp`, over a table that gets a row in each cycle. */
function runLive({ X }, R) {
  const write = live({ X: 'float64' }, (t) => updateBy(t, { R }));
  return X.map((X, Id) => write({ Id, X })).at(-1);
}

describe.each([
  ['static', runOp],
  ['live', runLive],
])('%s accuracy', (_, run) => {
  test('an outlier, a zero or a NaN leaves no trace', () => {
    expect(run({ X: [3, 4e16, 9e16, 1, 5] }, op.rollingStd('X', 2))[4]).toBe(Math.sqrt(8));
    expect(run({ X: [1e300, 1e150, 1, 2] }, op.rollingSum('X', 2))[3]).toBe(3);
    expect(run({ X: [2, 0, 3, 4] }, op.rollingProduct('X', 2))).toEqual([2, 0, 0, 12]);
    expect(run({ X: [1, NaN, 3, 5] }, op.rollingAvg('X', 2))).toEqual([1, NaN, NaN, 4]);
    expect(run({ X: [-3, -8, NaN, -5, -6] }, op.rollingMax('X', 2))).toEqual([-3, -3, NaN, NaN, -5]);
  });

  test('sums and deviations keep their digits', () => {
    expect(run({ X: [1e17, 1, -1e17] }, op.cumSum('X'))[2]).toBe(1);
    expect(run({ X: [7, 1e17, 1, -1e17] }, op.rollingSum('X', 3))[3]).toBe(1);
    expect(run({ X: [0, 1, 1, 4].map((x) => 1e15 + x) }, op.rollingStd('X', 4))[3]).toBeCloseTo(Math.sqrt(3), 12);
    const equal = { X: Array(9).fill(0.1) };
    expect(run(equal, op.rollingStd('X', 7))[8]).toBe(0);
    expect(run(equal, op.emStd('X', { decay: 7 }))[8]).toBe(0);
  });
});

describe('results', () => {
  test('a row with an equal time revises the rows before it', () => {
    const write = live({ T: 'timestamp', X: 'float64' }, (t) =>
      updateBy(t, { R: op.rollingSum('X', { time: 'T', before: '1s' }) }),
    );
    expect(write({ Id: 1, T: 0, X: 1 }, { Id: 2, T: 1000, X: 2 })).toEqual([1, 3]);
    expect(write({ Id: 3, T: 1000, X: 4 })).toEqual([1, 7, 7]);
    expect(write({ Id: 4, T: 3000, X: 8 })).toEqual([1, 7, 7, 8]);
  });

  test('a window that ends a nanosecond early leaves out equal timestamps', () => {
    const T = [0, 1, 1].map((n) => new Date(1.7e12 + n));
    expect(runOp({ T }, op.rollingCount('T', { time: 'T', before: '1s', after: '-1ns' }))).toEqual([0, 1, 1]);
  });

  test('a late row goes into the middle of a running sum', () => {
    const write = live({ T: 'timestamp', X: 'float64' }, (t) => updateBy(sort(t, 'T'), { R: op.cumSum('X') }));
    expect(write({ Id: 1, T: 1, X: 1 }, { Id: 2, T: 5, X: 10 })).toEqual([1, 11]);
    expect(write({ Id: 3, T: 3, X: 100 })).toEqual([1, 101, 111]);
    expect(write({ Id: 1, T: 9 })).toEqual([100, 110, 111]);
  });

  test('over a blink table running columns carry on, and windows hold the rows of one cycle', () => {
    const graph = new UpdateGraph({ manual: true });
    const source = blinkTable({ K: 'string', X: 'float64' }, { graph });
    const specs = { Sum: op.cumSum('X'), Change: op.delta('X'), Pair: op.rollingGroup('X', 2) };
    const result = updateBy(source, specs, ['K']);
    using validator = new UpdateValidator(result);
    for (const batch of [{ K: ['a', 'b'], X: [1, 10] }, [], { K: ['b', 'c', 'b'], X: [20, 5, 40] }]) {
      source.add(batch);
      graph.tick();
      validator.check();
    }
    expect(result.toColumns()).toMatchObject({ Sum: [30, 5, 70], Change: [10, null, 20], Pair: [[20], [5], [20, 40]] });
  });

  test('result types, and a replaced column keeps its place', () => {
    const source = table({ N: Int8Array.of(1), L: [1n], T: [new Date(0)] });
    const specs = { N: op.cumSum('N'), A: op.cumMax('N'), B: op.rollingAvg('L', 2), C: op.delta('T'), D: op.lag('T') };
    const columns = updateBy(source, specs).columns.map(({ name, type }) => `${name} ${type}`);
    expect(columns.join()).toBe('N float64,L int64,T timestamp,A int8,B float64,C float64,D timestamp');
  });

  test('bare arrays may be typed, keyed or empty', () => {
    expect(runOp({ K: ['a', 'b', 'a'], X: Int32Array.of(1, 2, 3) }, op.cumSum('X'), ['K'])).toEqual([1, 2, 4]);
    expect(runOp({ X: new Float64Array(0) }, op.rollingSum('X', 3))).toEqual([]);
  });

  test('a large table with keys of uneven size', () => {
    const X = Array.from({ length: 80_000 }, (_, i) => i);
    const K = X.map((i) => (i % 1000 === 0 ? 'rare' : 'common'));
    const sums = runOp({ K, X }, op.rollingSum('X', 100), ['K']);
    const lasts = runOp({ K, X }, op.rollingMax('X', { before: 40, after: 1 }), ['K']);
    const next = (i) =>
      i % 1000 === 0 ? Math.min(i + 1000, 79_000) : i === 79_999 ? i : i + 1 + Number(i % 1000 === 999);
    expect(lasts.findIndex((value, i) => value !== next(i))).toBe(-1);
    expect(sums.slice(78_999, 79_001)).toEqual([100 * 78_949.5, 1000 * 79 * 40]);
  });

  test('live windows ungroup to the type of their column', () => {
    const write = live({ X: 'timestamp' }, (t) => {
      const windows = updateBy(t, { R: op.rollingGroup('X', 2) });
      const result = ungroup(updateBy(windows, { R: op.fill('R') }), ['R']);
      expect(result.column('R').type).toBe('timestamp');
      return result;
    });
    expect(write({ Id: 1, X: 5 }, { Id: 2, X: 6 }).map(Number)).toEqual([5, 5, 6]);
  });

  test('a long window reads as a list', () => {
    const X = Array.from({ length: 50_000 }, (_, i) => i);
    const [{ R }] = updateBy(table({ X }), { R: op.rollingGroup('X', 40_000) }).toRows({ start: 49_999 });
    expect(R.join()).toBe(X.slice(10_000).join());
  });
});

describe('errors', () => {
  test.each([
    [0],
    [-1],
    [2.5],
    [NaN],
    ['5s'],
    [null],
    [[1, 2]],
    [{ before: '5s' }],
    [{ before: -2, after: 1 }],
    [{ befor: 2 }],
    [{ time: 'T', before: 'soon' }],
    [{ time: 'T', after: '-1ms' }],
    [{ time: 3 }],
  ])('the window %j is refused at the call', (window) => {
    expect(() => op.rollingSum('X', window)).toThrow(failure('INVALID_ARGUMENT', ''));
  });

  test.each([
    [undefined],
    [{}],
    [{ decay: 0 }],
    [{ decay: Infinity }],
    [{ decay: '5s' }],
    [{ decay: '-1s', time: 'T' }],
    [{ decay: 1, onNull: 'poison' }],
    [{ decay: 1, onNan: 'skip' }],
  ])('the decay %j is refused at the call', (options) => {
    expect(() => op.ema('X', options)).toThrow(failure('INVALID_ARGUMENT', ''));
  });

  test('other bad arguments say what is wrong', () => {
    const data = { Price: [1], Sym: ['a'] };
    expect(() => op.lag('Price', -1)).toThrow('op.lag');
    expect(() => op.delta('Price', { onMissing: 'skip' })).toThrow('"zero"');
    expect(() => op.custom({ columns: ['Price'], empty: 0, result: Number })).toThrow('next');
    expect(() => runOp(data, op.cumSum)).toThrow('made by op');
    expect(() => runOp(data, op.cumSum('Prise'))).toThrow(failure('UNKNOWN_COLUMN', 'Price'));
    expect(() => runOp(data, op.cumSum('Price'), ['Sim'])).toThrow(failure('UNKNOWN_COLUMN', 'Sym'));
    expect(() => runOp(data, op.cumSum('Sym'))).toThrow(failure('TYPE_MISMATCH', 'op.cumSum'));
    expect(() => runOp(data, op.rollingSum('Price', { time: 'Sym' }))).toThrow(failure('TYPE_MISMATCH', '"Sym"'));
  });

  test.each([
    ['a window', op.rollingSum('X', { time: 'T', before: 5 })],
    ['a decay', op.ema('X', { time: 'T', decay: 5 })],
  ])('time that runs backwards under %s names the key and the row', (_, R) => {
    const rows = ['a', 'b', 'a', 'b'].map((K, Id) => ({ Id, K, T: new Date([5, 1, 6, 2][Id]), X: 1 }));
    const start = () => {
      const write = live({ K: 'string', T: 'timestamp', X: 'float64' }, (t) => updateBy(t, { R }, ['K']));
      write(...rows);
      return write;
    };
    const backwards = (place) => failure('OUT_OF_ORDER', `${place}: "T" runs backwards`);
    expect(() => runOp(rows, R)).toThrow(backwards('row 1'));
    expect(() => start()({ Id: 4, K: 'a', T: 3, X: null })).toThrow(backwards('row 4 (K = "a")'));
    expect(() => start()({ Id: 1, T: 9 })).toThrow(backwards('row 3 (K = "b")'));
    expect(start()({ Id: 1, T: 9 }, { Id: 3, T: 10 })).toHaveLength(4);
  });

  test('only a result that does not fit int64 is an overflow', () => {
    const X = [2n ** 62n, 2n ** 62n, -(2n ** 62n)];
    expect(() => runOp({ X }, op.cumSum('X'))).toThrow(failure('OVERFLOW', 'row 1: the sum of "X"'));
    expect(() => runOp({ X }, op.rollingProduct('X', 2))).toThrow(failure('OVERFLOW', 'row 1'));
    expect(() => runOp({ X: X.toReversed() }, op.delta('X'))).toThrow(failure('OVERFLOW', 'row 1'));
    expect(runOp({ X }, op.rollingSum('X', { before: 2, after: 2 }))).toEqual([X[0], X[0], X[0]]);
  });

  test('a value that the options refuse, or a callback that fails, names the row', () => {
    const data = { X: [1, null, NaN] };
    const broken = (xs) => xs[0].toFixed(0).length;
    expect(() => runOp(data, op.ema('X', { decay: 1, onNull: 'throw' }))).toThrow(failure('INVALID_VALUE', 'row 1'));
    expect(() => runOp(data, op.ema('X', { decay: 1, onNaN: 'throw' }))).toThrow(failure('INVALID_VALUE', 'row 2'));
    expect(() => runOp(data, op.rollingFormula('X', broken, 1))).toThrow(failure('CALLBACK_FAILED', 'row 1'));
    expect(() => runOp(data, op.rollingFormula('X', String, 1))).toThrow(failure('INVALID_VALUE', 'row 0'));
    const first = ([x]) => x;
    expect(() => runOp(data, op.rollingFormula('X', first, 1, 'float64!'))).toThrow(failure('INVALID_VALUE', 'row 1'));
  });
});
