import { withChunkSize } from '@tickframe/chunk';
import { workCounters } from '@tickframe/column-source';
import { inputTable } from '@tickframe/table';
import { Random, UpdateValidator } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

const SPAN = 40;
const TIMES = {
  timestamp: (millis) => new Date(millis),
  timestampNs: (millis) => 1_700_000_000_000_000_001n + BigInt(millis) * 1_000_000n,
  int64: BigInt,
  float64: (millis) => millis,
};

function runModel({ keyed, rows: limit, type }, seed) {
  const random = new Random(seed);
  const graph = new UpdateGraph({ manual: true });
  const keep = { rows: limit, ...(type && { time: 'T', span: SPAN }) };
  using t = inputTable({ Id: 'string', T: type ?? 'float64', X: 'int32' }, { keys: keyed ? ['Id'] : [], keep, graph });
  using validator = new UpdateValidator(t);
  const timed = (row) => ('T' in row ? { ...row, T: TIMES[type ?? 'float64'](row.T) } : row);
  let rows = [];
  let greatest = -Infinity;
  for (let cycle = 0; cycle < 120; cycle++) {
    for (let writes = random.below(4); writes > 0; writes--) {
      const batch = Array.from({ length: random.below(random.chance(0.1) ? 90 : 8) }, () => {
        const Id = `k${random.below(150)}`;
        const isPartial = keyed && random.chance(0.3) && rows.some((row) => row.Id === Id);
        return { Id, X: random.below(9), ...(!isPartial && { T: 3 * cycle - random.below(60) }) };
      });
      if (random.chance(0.01)) {
        t.clear();
        [rows, greatest] = [[], -Infinity];
      } else if (keyed && random.chance(0.2)) {
        t.remove(batch.map(({ Id }) => ({ Id })));
        rows = rows.filter((row) => !batch.some(({ Id }) => Id === row.Id));
      } else {
        t.add(batch.map(timed));
        for (const row of batch) {
          const known = keyed && rows.find(({ Id }) => Id === row.Id);
          if (known) Object.assign(known, row);
          else rows.push({ ...row });
          greatest = Math.max(greatest, row.T ?? -Infinity);
        }
      }
    }
    graph.tick();
    if (type) rows = rows.filter(({ T }) => T >= greatest - SPAN);
    if (limit) rows = rows.slice(-limit);
    validator.check();
    expect(t.toRows()).toEqual(rows.map(timed));
  }
}

const limits = [{ rows: 20 }, { rows: 15, type: 'float64' }, ...Object.keys(TIMES).map((type) => ({ type }))];

test.each(limits.flatMap((limit) => [false, true].map((keyed) => ({ ...limit, keyed }))))(
  'keep equals a plain model under late, edited and removed rows: %j',
  (options) => {
    withChunkSize(3, () => runModel(options, 1));
    runModel(options, 2);
  },
);

test.each([{ rows: 100 }, { time: 'T', span: 99 }])('row keys slide with no shifts under %j', (keep) => {
  const graph = new UpdateGraph({ manual: true });
  using t = inputTable({ T: 'float64' }, { keys: ['T'], keep, graph });
  let shifts = 0;
  t.subscribe((update) => (shifts += update.shifts.size));
  for (let cycle = 0; cycle < 100; cycle++) {
    t.add({ T: Array.from({ length: 7 }, (_, i) => 7 * cycle + i) });
    graph.tick();
  }
  expect([shifts, t.rowSet.first, t.rowSet.last]).toEqual([0, 600, 699]);
});

test('evicting by age reads a block, not the table, when times are out of order', () => {
  const graph = new UpdateGraph({ manual: true });
  const size = 200_000;
  using t = inputTable({ T: 'float64' }, { keep: { time: 'T', span: size - 1 }, graph });
  t.add({ T: Float64Array.from({ length: size }, (_, i) => (i * 7919) % size) });
  graph.tick();
  const before = workCounters.cellsRead;
  t.add({ T: [size + 1] });
  graph.tick();
  expect(t.size).toBe(size - 1);
  expect(workCounters.cellsRead - before).toBeLessThan(200);
});

test('keep refuses bad options and rows that have no age', () => {
  const schema = { T: 'float64', S: 'string' };
  const make = (keep) => inputTable(schema, { keep, graph: new UpdateGraph({ manual: true }) });
  expect(() => make({})).toThrow('keep must be { rows } or { time, span }');
  expect(() => make({ time: 'T' })).toThrow('keep must be');
  expect(() => make({ rows: -1 })).toThrow('keep.rows');
  expect(() => make({ time: 'S', span: 1 })).toThrow('"S" is string');
  expect(() => make({ time: 'U', span: 1 })).toThrow(expect.objectContaining({ code: 'UNKNOWN_COLUMN' }));
  expect(() => make({ time: 'T', span: '-1s' })).toThrow('keep.span');
  using t = make({ time: 'T', span: '1s' });
  expect(() => t.add([{ T: 1 }, { S: 'a' }])).toThrow('row 1: a value is required, as keep goes by this column');
  expect(() => t.add([{ T: NaN }])).toThrow('keep needs a finite time');
});
