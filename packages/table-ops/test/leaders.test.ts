import { workCounters } from '@tickframe/column-source';
import { scope } from '@tickframe/liveness';
import { inputTable } from '@tickframe/table';
import { head, slice, sort, update, updateView, where } from '@tickframe/table-ops';
import { checkLive, oracle, Random, UpdateValidator } from '@tickframe/testkit';
import { expect, test } from 'vitest';
import { manualGraph } from './fixtures.js';

test.each(['float64', 'int32', 'int64', 'string', 'bool', 'timestamp', 'decimal'])(
  'the front of a sort by %s equals that of a whole sort',
  (type) => {
    for (const by of [{ A: 'asc', B: 'desc' }, { A: 'desc' }]) {
      checkLive({
        sources: [{ schema: { A: type, B: 'int8' } }],
        query: (t) => slice(sort(t, by), 2, 12),
        expected: (rows) => oracle.sortRows(rows, by, type === 'decimal' ? ['A'] : []).slice(2, 12),
        modes: ['appended', 'shifted'],
        seeds: [by.B ? 2 : 4],
        scale: 90,
      });
    }
  },
);

function loaded(size, valueOf) {
  const graph = manualGraph();
  const t = inputTable({ Id: 'int32', X: 'float64' }, { keys: ['Id'], graph });
  const Id = Int32Array.from({ length: size }, (_, i) => i);
  t.add({ Id, X: Float64Array.from(Id, valueOf) });
  graph.tick();
  return { graph, t };
}

const work = () => workCounters.cellsRead + workCounters.cellsWritten;

test('draining a queue from the front stays right, and costs no more for each row as the table grows', () => {
  const [small, large] = [5000, 200_000].map((size) =>
    scope(() => {
      const { graph, t } = loaded(size, (id) => (id * 7919) % size);
      const top = head(sort(t, 'X'), 20);
      using validator = new UpdateValidator(top);
      const [before, drained] = [work(), size / 10];
      for (let first = 0; first < drained; first += 20) {
        const rows = top.toRows();
        expect(rows.map(({ X }) => X)).toEqual(rows.map((_, i) => first + i));
        expect(rows).toHaveLength(20);
        t.remove(rows);
        graph.tick();
        validator.check();
      }
      return (work() - before) / drained;
    }),
  );
  expect(large).toBeLessThan(2 * small + 100);
  expect(large).toBeLessThan(200);
});

test('rows that each arrive in front are let go again', () => {
  const { graph, t } = loaded(0, () => 0);
  const top = head(sort(t, { X: 'desc' }), 3);
  for (let first = 0; first < 50_000; first += 500) {
    t.add(Array.from({ length: 500 }, (_, i) => ({ Id: first + i, X: first + i })));
    graph.tick();
    expect(top.toColumns().X).toEqual([first + 499, first + 498, first + 497]);
  }
  const leaders = [...graph.nodes].find(({ name }) => name === 'sort leaders');
  expect(leaders.rows.size).toBeLessThan(2500);
});

test('edits far from the front are not sorted', () => {
  const { graph, t } = loaded(100_000, (id) => id);
  const top = head(sort(t, 'X'), 10);
  t.add(Array.from({ length: 100 }, (_, i) => ({ Id: 50_000 + i, X: 90_000 - i })));
  graph.tick();
  expect(graph.stats().nodes.filter(({ name, rows }) => name !== 'inputTable' && rows > 0)).toEqual([]);
  expect(top.toColumns().X).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test('pages of one sort share it', () => {
  const { t } = loaded(50_000, (id) => -id);
  const sorted = sort(t, 'X');
  const page = (n) => slice(sorted, 2 * n, 2 * n + 2).toColumns().Id;
  expect([page(0), page(1)].flat()).toEqual([49_999, 49_998, 49_997, 49_996]);
  const before = work();
  expect(page(2)).toEqual([49_995, 49_994]);
  expect(work() - before).toBeLessThan(20);
});

test('a sort that is first read in a later cycle has its previous values, and goes on ticking', () => {
  const random = new Random(1);
  for (let round = 0; round < 20; round++) {
    const { graph, t } = loaded(200, () => random.below(50));
    const [late, eager] = [sort(t, 'X'), sort(t, 'X')];
    head(late, 5);
    expect(eager.size).toBe(200);
    const edit = () => {
      t.remove(Array.from({ length: round % 2 ? 400 : 3 }, () => ({ Id: random.below(200) })));
      t.add(Array.from({ length: 30 }, () => ({ Id: random.below(220), X: random.below(50) })));
      graph.tick();
    };
    if (round % 3 === 0) edit();
    const seen = [];
    t.subscribe(() => seen.push([late, eager].map((one) => [one.toRows({ previous: true }), one.toRows()])));
    edit();
    edit();
    expect(seen).toHaveLength(2);
    for (const [got, wanted] of seen) expect(got).toEqual(wanted);
  }
});

test('a sort column that throws does so at the call', () => {
  const { t } = loaded(3, (id) => id + 0.5);
  expect(() => sort(updateView(t, { Y: 'int8(X * 1000)' }), 'Y')).toThrow(/int8/);
});

test.each([
  ['update', (t, peek) => update(t, { Y: ({ X }) => peek() ?? X })],
  ['where', (t, peek) => where(t, ({ X }) => peek() ?? X > 5)],
  [
    'where above a where',
    (t, peek) =>
      where(
        where(t, ({ X }) => peek() ?? X > 5),
        'X < 45',
      ),
  ],
])('a sort that is first read by a callback in the %s that feeds it stays right', (_name, feed) => {
  const random = new Random(2);
  for (let round = 0; round < 12; round++) {
    const { graph, t } = loaded(200, () => random.below(50));
    let late = null;
    let top = null;
    const source = feed(t, () => {
      if (late !== null && round % 2 === 0) top ??= head(late, 150);
      void late?.size;
    });
    const eager = sort(source, 'X');
    expect(eager.size).toBe(source.size);
    late = sort(source, 'X');
    for (let cycle = 0; cycle < 3; cycle++) {
      // Removing most rows makes the source shift the rest.
      t.remove(Array.from({ length: [0, 5, 400][round % 3] }, () => ({ Id: random.below(200) })));
      t.add(Array.from({ length: 30 }, () => ({ Id: random.below(220), X: random.below(50) })));
      graph.tick();
      expect(late.toRows()).toEqual(eager.toRows());
      if (round % 2 === 0) expect(top.toRows()).toEqual(eager.toRows({ end: 150 }));
    }
  }
});

test('a failure upstream reaches a sort that nobody has read, and its front', () => {
  const { graph, t } = loaded(300, (id) => id);
  const source = update(t, { Y: 'int16(X)' });
  const [unread, fronted] = [sort(source, 'X'), sort(source, 'X')];
  const top = head(fronted, 3);
  const errors = [];
  top.subscribe(
    () => {},
    ({ code }) => errors.push(code),
  );
  t.add([{ Id: 299, X: 1e6 }]);
  graph.tick();
  expect(errors).toEqual([source.error.code]);
  for (const failed of [unread, fronted, top]) expect(() => failed.toRows()).toThrow(/int16/);
  expect(() => head(unread, 1)).toThrow(/int16/);
});
