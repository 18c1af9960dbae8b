import { chunkPool } from '@tickframe/chunk';
import {
  assertSameRows,
  EditGenerator,
  Random,
  sameValue,
  UpdateValidator,
  withRandomShifts,
} from '@tickframe/testkit';
import { chain, merge, replay, scope, table, UpdateGraph } from 'tickframe';
import { expect } from 'vitest';
import { keyOf, sorted } from './naive.js';

/** `BULK_SEEDS=20` runs every test with that many seeds, which meet each kind of column with other verbs and parents. */
export const SEEDS = Array.from(
  { length: Number(process.env.BULK_SEEDS ?? 1) },
  (_, seed) => seed + Number(process.env.BULK_FIRST_SEED ?? 0),
);

/** Each of `names` with each seed, and a number that differs for every pair. */
export const casesOf = (names) => SEEDS.flatMap((seed) => names.map((name, i) => [name, 101 * seed + i]));

/** The same rows by other row keys and other kinds of column. Each is a verb and its model. */
const PARENTS = Object.entries({
  plain: [(t) => t, (rows) => rows],
  filtered: [(t) => t.where('Id % 13 != 5'), (rows) => rows.filter(({ Id }) => Id % 13 !== 5)],
  'without its first rows': [(t) => t.slice(3), (rows) => rows.slice(3)],
  reversed: [(t) => t.reverse(), (rows) => rows.toReversed()],
  sorted: [
    (t) => t.updateView({ Place: 'Id % 5' }).sort('Place').dropColumns(['Place']),
    (rows) => rows.toSorted((a, b) => (a.Id % 5) - (b.Id % 5)),
  ],
  joined: [(t) => t.select(['Id']).naturalJoin(t, { on: ['Id'] }), (rows) => rows],
  merged: [
    (t) => merge([t.where('Id % 3 == 0'), t.where('Id % 3 != 0')]),
    (rows) => rows.toSorted((a, b) => Math.sign(a.Id % 3) - Math.sign(b.Id % 3)),
  ],
  shifted: [(t, random) => (t.isLive ? chain(withRandomShifts(t, random)) : t), (rows) => rows],
});

/**
 * Loads large tables, and compares queries over them with their models: over static copies, and as the first build of live
 * tables that are then appended to or edited. The columns turn to their late values three quarters of the way through the load,
 * except that for an odd seed those of live tables turn after it.
 *
 * A source is `{ size, columns }`, with a kind for each column besides `Id`. A query has a `verb`, a `model` and perhaps
 * a `tolerance`. If the order of its rows is not defined, `sortBy` names columns that tell them apart. `isOrderedWhenStatic`
 * says that only a live result needs that.
 */
export function checkLoad({ seed, sources, queries, modes = ['static', seed % 3 === 2 ? 'appended' : 'edited'] }) {
  const [parentName, [parentVerb, parentModel]] = PARENTS[(seed + (seed >> 3)) % PARENTS.length];
  const { outstanding } = chunkPool;
  for (const mode of modes) {
    const random = new Random(seed);
    const graph = new UpdateGraph({ manual: true });
    scope(() => {
      const feeds = sources.map((source) => new Feed(source, random, graph, mode === 'static' || seed % 2 === 0));
      const cycles = MODES[mode](feeds, graph);
      const { tables } = cycles.next().value;
      const parents = tables.map((t) => parentVerb(t, random));
      const results = Object.entries(queries).map(([name, query]) => ({ name, query, result: query.verb(...parents) }));
      // It holds previous values to the contract too, but is slow, so the queries and the seeds take turns.
      const watched = results[seed % results.length];
      const validator = watched.result.isLive && seed % 5 < 2 ? new UpdateValidator(watched.result) : null;
      for (let cycle = 0; ; cycle++) {
        const rows = feeds.map(({ rows }, i) => parentModel(rows.slice(0, tables[i].size)));
        for (const { name, query, result } of results) {
          const place = `${name} over a table that is ${parentName} and ${mode}, in cycle ${cycle}`;
          const sortBy = mode === 'static' && query.isOrderedWhenStatic ? undefined : query.sortBy;
          saying(place, () => compare(result.toRows(), query.model(...rows), { ...query, sortBy }));
        }
        if (cycles.next().done) break;
        graph.tick();
      }
      saying(`The updates of ${watched.name}`, () => validator?.check());
      validator?.close();
    });
  }
  expect(chunkPool.outstanding).toBe(outstanding);
}

/** A keyed table of generated rows. */
class Feed extends EditGenerator {
  constructor({ size, columns }, random, graph, turnsInLoad) {
    const turn = { hasCome: false };
    const each = (make) => Object.fromEntries(Object.entries(columns).map(([name, kind]) => [name, make(kind)]));
    const values = each(
      (kind) => (random, id) => kind[turn.hasCome && random.chance(0.3) ? 'late' : 'early'](random, id),
    );
    super({ schema: each(({ type }) => type), values }, random, graph);
    Object.assign(this, { size, turn });
    this.append(size - (size >> 2));
    turn.hasCome = turnsInLoad;
    this.append(size >> 2);
  }
}

/** Each yields the tables once they are loaded, and then once more before each cycle. */
const MODES = {
  *static(feeds, graph) {
    graph.tick();
    yield { tables: feeds.map((feed) => table(feed.table)) };
  },
  *appended(feeds, graph) {
    for (const feed of feeds) {
      feed.turn.hasCome = true;
      feed.append(feed.size >> 1);
    }
    graph.tick();
    const tables = feeds.map((feed) => replay(table(feed.table), { rowsPerTick: feed.size }, { graph }));
    graph.tick();
    yield { tables };
    yield;
  },
  *edited(feeds, graph) {
    graph.tick();
    yield { tables: feeds.map((feed) => chain(feed.table)) };
    for (const feed of feeds) {
      feed.turn.hasCome = true;
      feed.upsert(20);
      feed.append(5);
    }
    yield;
    for (const feed of feeds) {
      feed.remove(feed.rows.filter(({ Id }) => Id < feed.size / 3 || Id % 4 === 0));
      feed.upsert(feed.rows.length >> 4);
    }
    yield;
    for (const feed of feeds) {
      feed.append(feed.size >> 1);
      feed.edit(10);
    }
    yield;
  },
};

export function compare(actual, expected, { sortBy, tolerance } = {}) {
  if (sortBy !== undefined) [actual, expected] = [actual, expected].map((rows) => inKeyOrder(rows, sortBy));
  const isSame = (row, i) => Object.keys(row).every((name) => sameValue(actual[i]?.[name], row[name], tolerance));
  const at = expected.findIndex((row, i) => !isSame(row, i));
  if (at >= 0) saying(`At row ${at}`, () => assertSameRows(actual.slice(at, at + 1), [expected[at]], { tolerance }));
  expect(actual.length).toBe(expected.length);
}

function inKeyOrder(rows, names) {
  const keyed = rows.map((row) => ({ row, key: keyOf(row, names) }));
  return sorted(keyed, { key: 'asc' }).map(({ row }) => row);
}

function saying(place, check) {
  try {
    check();
  } catch (cause) {
    throw new Error(`${place}: ${cause.message.slice(0, 1000)}`, { cause });
  }
}
