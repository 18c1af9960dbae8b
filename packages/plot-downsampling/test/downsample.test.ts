import { workCounters } from '@tickframe/column-source';
import { downsample, downsampleArrays } from '@tickframe/plot-downsampling';
import { inputTable, table } from '@tickframe/table';
import { checkLive, EditGenerator, Random, UpdateValidator, withRandomShifts } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

/** Each bin's first and last row and each line's extremes, the slow way. */
function rebuild(rows, lines, binOf) {
  const bins = new Map();
  for (const row of rows) bins.set(binOf(row), [...(bins.get(binOf(row)) ?? []), row]);
  const kept = new Set();
  for (const bin of bins.values()) {
    kept.add(bin[0]).add(bin.at(-1));
    for (const name of lines) {
      const drawn = bin.filter((row) => row[name] !== null && Number.isFinite(Number(row[name])));
      const values = drawn.map((row) => Number(row[name]));
      kept.add(drawn[values.indexOf(Math.min(...values))]).add(drawn[values.lastIndexOf(Math.max(...values))]);
    }
  }
  return rows.filter((row) => kept.has(row));
}

const ascending = (random, id) =>
  random.chance(0.05) ? random.pick([null, NaN]) : (id >> 1) + (id % 2) * 0.5 * random.below(2);
const isPlotted = ({ X }) => Number.isFinite(X);

test.each(['float64', 'int8', 'float32', 'decimal', 'int64', 'timestamp'])(
  'a zoomed %s series equals a rebuild',
  (type) => {
    const binOf = ({ X }) => (X < 16 ? -1 : X > 80 ? 4 : Math.min(3, Math.floor((X - 16) / 16)));
    const small = { int64: (random) => BigInt(random.below(50)), decimal: (random) => String(random.below(50) / 4) };
    checkLive({
      sources: [{ schema: { X: 'float64', Y: type, Z: 'int32' }, values: { X: ascending, Y: small[type] } }],
      scale: 20,
      seeds: [1, 2],
      query: (t) => downsample(t, { x: 'X', y: ['Y', 'Z'], width: 4, range: [16, 80] }),
      expected: (rows) => (rows.length <= 16 ? rows : rebuild(rows.filter(isPlotted), ['Y', 'Z'], binOf)),
    });
  },
);

test.each([1, 2, 3, 4, 5, 6])('without a range it equals a rebuild on bins no wider than a pixel (seed %i)', (seed) => {
  const random = new Random(seed);
  const graph = new UpdateGraph({ manual: true });
  const values = { X: ascending };
  const edits = new EditGenerator({ schema: { X: 'float64', Y: 'float64' }, values }, random, graph);
  const result = downsample(withRandomShifts(edits.table, random), { x: 'X', y: 'Y', width: 5 });
  const validator = new UpdateValidator(result);
  for (let cycle = 0; cycle < 60; cycle++) {
    edits.edit(25);
    graph.tick();
    validator.check();
    const rows = edits.rows.filter(isPlotted);
    if (edits.rows.length <= 20) continue;
    const widest = 2 ** Math.floor(Math.log2((rows.at(-1).X - rows[0].X) / 5));
    const rebuilt = [widest, widest / 2].map((width) =>
      rebuild(rows, ['Y'], ({ X }) => Math.floor(X / width)).map(({ Id }) => Id),
    );
    expect(rebuilt).toContainEqual(result.toColumns().Id);
    expect(result.size).toBeLessThan(12 * 5);
  }
});

/** The lowest and highest point that the line reaches in each pixel column. */
function rasterise(xs, ys, from, to, width) {
  const columns = Array.from({ length: width }, () => [Infinity, -Infinity]);
  const pixelOf = (x) => ((x - from) / (to - from)) * width;
  const plot = (column, y) => {
    const extent = columns[Math.min(width - 1, column)];
    [extent[0], extent[1]] = [Math.min(extent[0], y), Math.max(extent[1], y)];
  };
  xs.forEach((x, i) => {
    if (ys[i] === null) return;
    plot(Math.floor(pixelOf(x)), ys[i]);
    if (i === 0 || ys[i - 1] === null) return;
    const [a, b] = [pixelOf(xs[i - 1]), pixelOf(x)];
    for (let edge = Math.floor(a) + 1; edge <= b; edge++) {
      const y = ys[i - 1] + ((ys[i] - ys[i - 1]) * (edge - a)) / (b - a);
      plot(edge - 1, y);
      plot(edge, y);
    }
  });
  return columns;
}

test('the downsampled rows draw the same extent in each pixel column, give or take one, and keep the gaps', () => {
  const random = new Random(7);
  const [X, Y] = [[], []];
  for (let i = 0, x = -5000, y = 0; i < 60_000; i++) {
    X.push((x += random.chance(0.0002) ? 3000 : random.below(3)));
    y += random.next() - 0.5;
    Y.push(i % 9000 > 7000 || random.chance(0.02) ? null : y + (random.chance(0.001) ? 200 : 0));
  }
  const kept = downsampleArrays(X, [Y], { width: 200 });
  const full = rasterise(X, Y, X[0], X.at(-1), 200);
  const thin = rasterise(
    kept.map((i) => X[i]),
    kept.map((i) => Y[i]),
    X[0],
    X.at(-1),
    200,
  );
  for (const [a, b] of [
    [full, thin],
    [thin, full],
  ]) {
    a.forEach(([low, high], column) => {
      const near = b.slice(Math.max(0, column - 1), column + 2);
      expect(Math.min(...near.map(([y]) => y))).toBeLessThanOrEqual(low + 1e-9);
      expect(Math.max(...near.map(([, y]) => y))).toBeGreaterThanOrEqual(high - 1e-9);
    });
  }
  expect(thin.filter(([low]) => low === Infinity).length).toBeGreaterThan(10);
  expect(kept.length).toBeLessThan(12 * 200);
});

test('an append, or a slide of a kept window, reads about the rows that changed', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ T: 'timestampNs', Y: 'float64' }, { graph, keep: { rows: 100_000 } });
  const result = downsample(source, { x: 'T', y: 'Y', width: 500 });
  const random = new Random(1);
  let time = 1_700_000_000_000_000_000n;
  const tick = (count) => {
    source.add(Array.from({ length: count }, () => ({ T: time++, Y: random.next() })));
    graph.tick();
  };
  tick(100_000);
  const before = workCounters.cellsRead;
  for (let i = 0; i < 1000; i++) tick(10);
  expect((workCounters.cellsRead - before) / 1000).toBeLessThan(200);
  expect(result.size).toBeGreaterThan(3 * 500);
  expect(result.size).toBeLessThan(12 * 500);
  expect(result.toColumns().T.at(-1)).toBe(time - 1n);
});

test('equal x values make one bin', () => {
  const Y = Array.from({ length: 100 }, (_, i) => (i === 40 ? 9 : i === 60 ? -9 : 0));
  expect(
    downsampleArrays(
      Y.map(() => 5),
      [Y],
      { width: 10 },
    ),
  ).toEqual([0, 40, 60, 99]);
});

test('an x that goes back names the rows, at the call or in the cycle', () => {
  const options = { x: 'X', y: 'Y', width: 10 };
  expect(() => downsample(table({ X: [1, 5, 3], Y: [0, 0, 0] }), options)).toThrow(/row 1 has 5 and row 2 has 3/);
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', X: 'float64', Y: 'float64' }, { keys: ['Id'], graph });
  const result = downsample(source, options);
  source.add({ Id: [0, 1, 2], X: [1, 2, 3] });
  graph.tick();
  source.add([{ Id: 1, X: 4 }]);
  graph.tick();
  expect(result.error).toMatchObject({
    code: 'OUT_OF_ORDER',
    message: expect.stringMatching(/row 1 has 4 and row 2 has 3/),
  });
});

test.each([
  [{ y: 'S' }, /Cannot plot column "S"/],
  [{ width: 0 }, /width must be/],
  [{ range: [2, 1] }, /from below to/],
  [{ x: 'Z' }, /Unknown column "Z"/],
])('refuses %j', (wrong, message) => {
  expect(() => downsample(table({ X: [1], S: ['a'] }), { x: 'X', y: 'X', width: 5, ...wrong })).toThrow(message);
});

test('a misspelt option is refused', () => {
  const options = { x: 'X', y: 'X', width: 10, rnage: [0, 1] };
  expect(() => downsample(table({ X: [1] }), options)).toThrow('Did you mean "range"');
});
