// Large appends reach WebAssembly, and the handover from it, which the small edits of the other tests never do.
import { withChunkSize } from '@tickframe/chunk';
import { inputTable, table } from '@tickframe/table';
import { Random } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { op, runOp, updateBy } from '@tickframe/updateby';
import { expect, test, vi } from 'vitest';

const SCHEMA = { K: 'int32', X: 'float64' };
const ROWS = 30_000;

const cents = (random) => random.below(1e7) / 100 - 5e4;
const VALUES = {
  plain: cents,
  'nulls in stretches': (random, row) => (row % 15_000 > 9000 && random.chance(0.6) ? null : cents(random)),
  'nulls at first': (random, row) => (row < 3000 && random.chance(0.7) ? null : cents(random)),
  'huge and unbounded values': (random) =>
    random.chance(0.01) ? random.pick([1e18, -1e18, 1e18, -1e18, NaN, Infinity, -Infinity]) : random.below(100),
};
const KEYS = {
  few: (random) => random.below(300),
  'few, then many': (random, row) => (row < 9000 || random.chance(0.1) ? random.below(300) : random.below(1e5)),
  'mostly rare': (random) => (random.chance(0.1) ? random.below(20) : random.below(60_000)),
};

function dataOf(keys, values) {
  const random = new Random(7);
  const column = (make) => Array.from({ length: ROWS }, (_, row) => make(random, row));
  return { K: column(KEYS[keys]), X: column(VALUES[values]) };
}

/** The sum and the mean of each row's window. Every finite value here is a whole number of 2 ** −60. */
function windowsOf({ K, X }, length) {
  const seen = new Map(K.map((key) => [key, []]));
  const cells = X.map((x) => ({ x, units: Number.isFinite(x) ? BigInt(x * 2 ** 60) : 0n }));
  return K.map((key, row) => {
    seen.get(key).push(cells[row]);
    const present = seen
      .get(key)
      .slice(-length)
      .filter(({ x }) => x !== null);
    if (present.length === 0) return { sum: null, mean: null };
    const rough = present.reduce((total, { x }) => total + x, 0);
    const sum = Number.isFinite(rough)
      ? Number(present.reduce((total, { units }) => total + units, 0n)) / 2 ** 60
      : rough;
    return { sum, mean: sum / present.length };
  });
}

const differences = (actual, wanted) =>
  wanted
    .flatMap((value, row) => {
      const isClose =
        Number.isFinite(value) && actual[row] !== null && Math.abs(actual[row] - value) <= 1e-15 * Math.abs(value);
      return isClose || Object.is(actual[row], value) ? [] : [{ row, value, actual: actual[row] }];
    })
    .slice(0, 3);

// There are more rolling columns than WebAssembly takes at once.
const SPECS = {
  Total: op.cumSum('X'),
  Sum1: op.rollingSum('X', 1),
  Mean3: op.rollingAvg('X', 3),
  Mean20: op.rollingAvg('X', 20),
  Sum70: op.rollingSum('X', 70),
  Sum20: op.rollingSum('X', 20),
};

test.each(Object.keys(KEYS).flatMap((keys) => Object.keys(VALUES).map((values) => [keys, values])))(
  'sums and means by %s keys with %s, at once and in ticks',
  (keys, values) => {
    const data = dataOf(keys, values);
    const atOnce = updateBy(table(data, { schema: SCHEMA }), SPECS, ['K']).toColumns();
    const graph = new UpdateGraph({ manual: true });
    const source = inputTable(SCHEMA, { graph });
    const live = updateBy(source, SPECS, ['K']);
    const ends = [0, 4501, 4502, 4600, 10_001, 11_000, ROWS];
    for (let i = 1; i < ends.length; i++) {
      source.add({ K: data.K.slice(ends[i - 1], ends[i]), X: data.X.slice(ends[i - 1], ends[i]) });
      graph.tick();
    }
    const inTicks = live.toColumns();
    for (const name of Object.keys(SPECS)) {
      const windows = windowsOf(data, Number(name.match(/\d+/) ?? Infinity));
      const wanted = windows.map(({ sum, mean }) => (name.startsWith('Mean') ? mean : sum));
      expect(differences(atOnce[name], wanted), name).toEqual([]);
      expect(differences(inTicks[name], atOnce[name]), name).toEqual([]);
    }
  },
);

test('a load that fails, or runs inside another, leaves no rows behind for the next', () => {
  const data = dataOf('few', 'plain');
  const plain = withChunkSize(100, () => runOp(data, SPECS.Mean20, ['K']));
  let rows = 0;
  const next = () => {
    if (++rows === 5000) expect(runOp(data, SPECS.Mean20, ['K'])).toEqual(plain);
    if (rows === 20_000) throw new Error('Stop');
    return 0;
  };
  const specs = { Mean: SPECS.Mean20, Other: op.custom({ columns: ['X'], empty: 0, next, result: (state) => state }) };
  expect(() => updateBy(table(data), specs, ['K'])).toThrow(/Stop/);
  expect(runOp(data, SPECS.Mean20, ['K'])).toEqual(plain);
});

test('WebAssembly is asked for, and the results are the same without it', async () => {
  const data = dataOf('few', 'nulls in stretches');
  const wanted = [runOp(data, SPECS.Total, ['K']), runOp(data, SPECS.Mean20, ['K'])];
  vi.resetModules();
  const fresh = await import('@tickframe/updateby');
  const compile = vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
    throw new Error('Forbidden');
  });
  const specs = [fresh.op.cumSum('X'), fresh.op.rollingAvg('X', 20)];
  expect(specs.map((spec) => fresh.runOp(data, spec, ['K']))).toEqual(wanted);
  // One module packs the keys, and one serves each operator.
  expect(compile).toHaveBeenCalledTimes(3);
  compile.mockRestore();
});
