import { EditGenerator, Random, UpdateValidator, withRandomShifts } from '@tickframe/testkit';
import { agg, chain, UpdateGraph } from 'tickframe';
import { describe, expect, test } from 'vitest';
import { TableServer } from '../src/index.js';
import { caughtUp, clientOf, closing, TRANSPORTS, watch } from './serving.js';

const schema = {
  Sym: 'string',
  Price: 'float64',
  Size: 'int32',
  Big: 'int64',
  Exact: 'decimal',
  Time: 'timestamp',
  Flag: 'bool',
  Parent: 'int32',
};
const values = {
  Sym: (random) => random.pick(['A', 'B', 'C', null]),
  Size: (random) => random.below(100),
  Parent: (random, id) => (id === 0 || random.chance(0.2) ? null : random.below(id)),
};

function edited(seed) {
  const random = new Random(seed);
  const graph = new UpdateGraph({ manual: true });
  const edits = new EditGenerator({ schema, values }, random, graph);
  edits.append(40);
  graph.tick();
  const source = chain(withRandomShifts(edits.table, random));
  const server = closing(new TableServer()).set('source', source);
  /** One cycle is sent as it is, and several are folded together. */
  function tick() {
    for (let left = random.pick([1, 1, 2, 5]); left > 0; left--) {
      edits.edit();
      graph.tick();
    }
  }
  return { random, source, server, tick };
}

describe.each(TRANSPORTS.map((transport, i) => [transport, i + 1]))('%s, seed %i', (transport, seed) => {
  test('a followed table equals the served one, and keeps the update contract', async () => {
    const { source, server, tick } = edited(seed);
    const lists = source.aggBy({ Sizes: agg.group('Size') }, ['Sym']);
    const client = await clientOf(server.set('lists', lists).set('unread', source.sort('Big')), transport);
    const remote = client.table('source');
    const pairs = [
      [source, await remote.follow()],
      [lists, await client.table('lists').follow()],
      [
        source.where('Size > 30').sort({ Price: 'desc' }).select(['Id', 'Time']),
        await remote.where('Size > 30').sort({ Price: 'desc' }).select(['Id', 'Time']).follow(),
      ],
      [source.sort('Big'), await client.table('unread').follow()],
    ].map(([served, followed]) => ({ served, followed, validator: new UpdateValidator(followed) }));
    for (let round = 0; round < 40; round++) {
      tick();
      await caughtUp(client);
      for (const { served, followed, validator } of pairs) {
        validator.check();
        expect(followed.toRows()).toEqual(served.toRows());
      }
    }
    expect(pairs[0].validator.updates).toBeGreaterThan(20);
  });

  test('a viewport equals a slice of the served table, as it moves', async () => {
    const { random, source, server, tick } = edited(seed);
    const client = await clientOf(server, transport);
    const sorted = source.where('Size > 10').sort(['Sym', 'Big']);
    let range = { start: 3, end: 15 };
    const columns = ['Id', 'Price', 'Exact'];
    const seen = watch(client.table('source').where('Size > 10').sort(['Sym', 'Big']), { ...range, columns });
    for (let round = 0; round < 60; round++) {
      tick();
      if (random.chance(0.2)) {
        const start = random.below(sorted.size + 5);
        range = { start, end: start + random.below(20) };
        seen.viewport.move(range.start, range.end);
      }
      await caughtUp(client);
      expect(seen.rows).toEqual(sorted.toRows({ ...range, columns }));
      expect(seen).toMatchObject({ start: range.start, size: sorted.size });
    }
  });

  test.each(['rollup', 'tree'])('a view of a %s equals a local one that is steered alike', async (kind) => {
    const { random, source, server, tick } = edited(seed);
    const hierarchy =
      kind === 'tree'
        ? source.tree({ id: 'Id', parent: 'Parent' })
        : source.rollup({ Size: agg.sum('Size'), Big: agg.max('Big') }, ['Sym', 'Flag'], { constituents: true });
    const client = await clientOf(server.set('hierarchy', hierarchy), transport);
    const views = [hierarchy.view(), await client.tree('hierarchy')];
    const both = (method, ...args) => views.forEach((view) => view[method](...args));
    // Unsorted groups stand in an order that depends on their history.
    const ties = kind === 'tree' ? {} : { Sym: 'asc', Flag: 'asc' };
    both('applySort', ties);
    both('setViewport', 0, 30);
    for (let round = 0; round < 60; round++) {
      const { rows } = await views[0].getViewportData();
      const choice = random.below(10);
      if (choice < 5 && rows.length > 0) both('setExpanded', random.pick(rows), random.chance(0.7), random.chance(0.3));
      if (choice === 5) both('applySort', { Size: random.pick(['asc', 'desc']), ...ties });
      if (choice === 6) both('applyFilter', random.pick([[], 'Size > 40', ['Flag', 'Size < 90']]));
      if (choice === 7) both('setViewport', random.below(4), 10 + random.below(30));
      if (choice === 8) both(random.pick(['expandAll', 'collapseAll']));
      await caughtUp(client);
      tick();
      expect(await views[1].getViewportData()).toEqual(await views[0].getViewportData());
      expect(views[1].size).toBe(views[0].size);
    }
  });

  test('a series equals the downsampled table, as it zooms', async () => {
    const { random, source, server, tick } = edited(seed);
    const client = await clientOf(server, transport);
    const options = { x: 'Id', y: ['Size'], width: 2 };
    const sample = (range) => source.select(['Id', 'Size']).downsample({ ...options, range });
    let seen;
    const series = client.table('source').series(options, (points, info) => (seen = { points, ...info }));
    let local = sample();
    for (let round = 0; round < 60; round++) {
      if (random.chance(0.2)) {
        const range = random.pick([undefined, [random.below(40), 40 + random.below(200)]]);
        series.zoom(range);
        local = sample(range);
      }
      await caughtUp(client);
      tick();
      await caughtUp(client);
      expect(seen).toEqual({ points: local.toColumns(), sourceSize: source.size });
    }
  });
});
