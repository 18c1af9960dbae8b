import { workCounters } from '@tickframe/column-source';
import { blinkTable, inputTable } from '@tickframe/table';
import { op, updateBy } from '@tickframe/updateby';
import { UpdateGraph } from '@tickframe/update-graph';
import { describe, expect, test } from 'vitest';

const schema = { Id: 'int32', K: 'int32', T: 'timestamp', X: 'float64', Y: 'float64', Note: 'string' };
const row = (Id, keyCount = 2) => ({ Id, K: Id % keyCount, T: Id, X: 1 + (Id % 7), Y: Id, Note: '' });
const rowsFrom = (first, count, keyCount) => Array.from({ length: count }, (_, i) => row(first + i, keyCount));
const SIZE = 40_000;

/** Two keys of 20,000 rows. `cycle` makes a write, and gives the update with the cells that the cycle read. */
function loaded(specs, options = { keys: ['Id'] }) {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable(schema, { ...options, graph });
  source.add(rowsFrom(0, SIZE));
  graph.tick();
  const result = updateBy(source, specs, ['K']);
  let seen;
  result.subscribe(({ modified, modifiedColumns }) => {
    seen = { modified: modified.toArray(), columns: [...modifiedColumns].sort() };
  });
  const cycle = (rows) => {
    source.add(rows);
    const before = workCounters.cellsRead;
    graph.tick();
    return { ...seen, read: workCounters.cellsRead - before };
  };
  return { cycle, source, result };
}

describe('work', () => {
  test.each([[10], [5000], [{ before: 5000, after: 2 }], [{ time: 'T', before: '10s' }]])(
    'appends cost the same for the window %j',
    (window) => {
      const { cycle } = loaded({ Total: op.cumSum('X'), Mean: op.rollingAvg('X', window) });
      let read = 0;
      for (let i = 0; i < 1000; i++) read += cycle(rowsFrom(SIZE + 20 * i, 20)).read;
      expect(read / 20_000).toBeLessThan(6);
    },
  );

  test('an append revises only the row that leads to it', () => {
    const { modified, read } = loaded({ Later: op.lead('X', 5000) }).cycle([row(SIZE)]);
    expect(modified).toEqual([SIZE - 10_000]);
    expect(read).toBeLessThan(10);
  });

  test('an edit touches its windows, and only the columns that read it', () => {
    const { cycle } = loaded({ OfX: op.rollingSum('X', 3), OfY: op.rollingGroup('Y', 3), Total: op.cumSum('Y') });
    const { modified, columns, read } = cycle([{ Id: 1000, X: 50 }]);
    expect(modified).toEqual([1000, 1002, 1004]);
    expect(columns).toEqual(['OfX', 'X']);
    expect(read).toBeLessThan(30);
  });

  test('a running column starts again near the edit, and reports only real changes', () => {
    const { cycle } = loaded({ Total: op.cumSum('X'), Most: op.cumMax('X') });
    const { modified, columns, read } = cycle([{ Id: SIZE - 6, X: 0 }]);
    expect(modified).toEqual([SIZE - 6, SIZE - 4, SIZE - 2]);
    expect(columns).toEqual(['Total', 'X']);
    expect(read).toBeLessThan(120);
  });

  test('correcting the latest row does not go over a long window again', () => {
    const { cycle } = loaded({ Mean: op.rollingAvg('X', 5000) });
    let read = 0;
    for (let Id = SIZE; Id < SIZE + 2000; Id++) read += cycle([row(Id)]).read + cycle([{ Id, X: 0 }]).read;
    expect(read / 4000).toBeLessThan(12);
  });

  test('a column that no operator reads recomputes nothing', () => {
    const note = [{ Id: 5, Note: 'seen' }];
    const { cycle } = loaded({ Total: op.cumSum('X'), Mean: op.rollingAvg('X', { time: 'T', before: 50 }) });
    expect(cycle(note)).toEqual({ modified: [5], columns: ['Note'], read: loaded({}).cycle(note).read });
  });

  test('eviction touches the windows at the two ends', () => {
    const { cycle } = loaded({ Sum: op.rollingSum('X', 4), Change: op.delta('X') }, { keep: { rows: SIZE } });
    const { modified, read } = cycle([row(SIZE)]);
    expect(modified).toEqual([2, 4, 6]);
    expect(read).toBeLessThan(40);
  });

  test('operators on one column share its reads', () => {
    const readBy = (specs) => loaded(specs).cycle(rowsFrom(SIZE, 100)).read;
    const few = { A: op.cumSum('X'), B: op.rollingSum('X', 9) };
    const more = { C: op.ema('X', { decay: 3 }), D: op.rollingMax('X', 9), E: op.rollingStd('X', { before: 8 }) };
    expect(readBy({ ...few, ...more })).toBe(readBy(few));
  });
});

describe('memory', () => {
  function inUse() {
    for (let i = 0; i < 3; i++) global.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  }

  const windows = () => ({ Mean: op.rollingAvg('X', 20), Recent: op.rollingGroup('X', { time: 'T', before: 9 }) });

  test.each([
    ['keys that come and go', (graph) => inputTable(schema, { keep: { rows: 2000 }, graph }), { Sum: op.cumSum('X') }],
    ['a blink table', (graph) => blinkTable(schema, { graph }), {}],
  ])('stays flat over %s', (_, makeSource, more) => {
    const graph = new UpdateGraph({ manual: true });
    const source = makeSource(graph);
    using result = updateBy(source, { ...windows(), ...more }, ['K']);
    let next = 0;
    const run = (cycles) => {
      for (let i = 0; i < cycles; i++, next += 1000) {
        source.add(rowsFrom(next, 1000).map((r) => ({ ...r, K: r.Id >> 2 })));
        graph.tick();
      }
      return inUse();
    };
    const warm = run(30);
    expect(run(150) - warm).toBeLessThan(700_000);
    expect(result.size).toBe(source.size);
  });

  test('is given back with the rows', () => {
    const before = inUse();
    const { cycle, source, result } = loaded({ ...windows(), Long: op.rollingStd('X', 20_000) }, {});
    const full = inUse() - before;
    source.clear();
    cycle([row(0)]);
    expect(inUse() - before).toBeLessThan(full / 5);
    expect(result.size).toBe(1);
  });
});
