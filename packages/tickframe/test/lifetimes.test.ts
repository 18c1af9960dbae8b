import { setTimeout as sleep } from 'node:timers/promises';
import { chunkPool } from '@tickframe/chunk';
import { agg, inputTable, replay, scope, table, UpdateGraph } from 'tickframe';
import { expect, test } from 'vitest';

function source() {
  const errors = [];
  const graph = new UpdateGraph({ manual: true, onError: (error) => errors.push(error) });
  const t = inputTable({ K: 'string', X: 'float64' }, { graph });
  const write = (...rows) => {
    t.add(rows);
    graph.tick();
  };
  return {
    graph,
    t,
    write,
    errors,
    alive: () =>
      graph
        .stats()
        .nodes.map(({ name }) => name)
        .sort(),
  };
}

test('closing the result of a scope frees the whole chain and its chunks', () => {
  const borrowed = chunkPool.outstanding;
  const { t, write, alive } = source();
  const top = scope(() =>
    t
      .where('X > 0')
      .aggBy({ S: agg.sum('X') }, ['K'])
      .sort('S')
      .head(1),
  );
  write({ K: 'a', X: 2 }, { K: 'b', X: 1 });
  expect(top.toRows()).toEqual([{ K: 'b', S: 1 }]);
  top.close();
  expect(alive()).toEqual(['inputTable']);
  t.close();
  expect(chunkPool.outstanding).toBe(borrowed);
});

test('a subscription keeps a closed table ticking until it ends', () => {
  const { t, write, alive } = source();
  const positive = t.where('X > 0');
  let calls = 0;
  const stop = positive.subscribe(() => calls++);
  positive.close();
  write({ X: 1 });
  stop();
  expect([calls, alive()]).toEqual([1, ['inputTable']]);
});

test('a forgotten handle is dropped when it is collected', async () => {
  const { t, alive } = source();
  (() => void t.where('X > 0').sort('X'))();
  for (let i = 0; i < 50 && alive().length > 1; i++) {
    globalThis.gc();
    await sleep(5);
  }
  expect([alive(), t.size]).toEqual([['inputTable'], 0]);
});

test('a verb that throws leaves no node behind', () => {
  const { t, alive } = source();
  expect(() => t.update({ A: 'X * 2', B: 'Z' })).toThrow(/Unknown column "Z"/);
  expect(alive()).toEqual(['inputTable']);
});

test('a failure takes only the descendants, and is reported once', () => {
  const { t, write } = source();
  const risky = t.update({ N: (r) => r.K.length });
  const child = risky.head(5);
  const sibling = t.where('X > 0');
  const failures = [];
  child.subscribe(
    () => {},
    (error) => failures.push(error),
  );
  write({ K: null, X: 1 });
  write({ K: 'a', X: 2 });
  expect(failures).toEqual([risky.error]);
  expect(child.error).toMatchObject({ code: 'CALLBACK_FAILED', message: expect.stringContaining('Column "N"') });
  expect(() => child.toRows()).toThrow(child.error);
  expect([sibling.size, sibling.error, t.error]).toEqual([2, undefined, undefined]);
});

test('a subscriber sees every table updated, and one that throws harms nobody', () => {
  const { t, write, errors } = source();
  const total = t.where('X > 0').aggBy({ S: agg.sum('X') });
  const seen = [];
  t.subscribe(() => {
    throw new Error('mine');
  });
  t.subscribe(() => seen.push(total.toRows()));
  write({ X: 1 }, { X: 2 });
  expect(seen).toEqual([[{ S: 3 }]]);
  expect([errors.map(({ message }) => message), t.error]).toEqual([['mine'], undefined]);
});

test('a subscriber may write and make tables', () => {
  const { graph, t, write } = source();
  let total;
  const stop = t.subscribe(() => {
    total = t.aggBy({ S: agg.sum('X') });
    t.add([{ X: 10 }]);
    stop();
  });
  write({ X: 1 });
  expect(total.toRows()).toEqual([{ S: 1 }]);
  graph.tick();
  expect(total.toRows()).toEqual([{ S: 11 }]);
});

test('an automatic graph replays a table to its end, and then rests', async () => {
  const graph = new UpdateGraph({ interval: 0 });
  const live = replay(table({ X: [1, 2, 3, 4, 5] }), { rowsPerTick: 2 }, { graph });
  const sizes = [];
  await new Promise((done) => live.subscribe(() => sizes.push(live.size) === 3 && done()));
  await sleep(20);
  expect([sizes, graph.stats().cycles]).toEqual([[2, 4, 5], 3]);
});
