import { Random } from '@tickframe/testkit';
import { agg, inputTable, scope, UpdateGraph } from 'tickframe';
import { test } from 'vitest';
import { casesOf, checkLoad, compare, SEEDS } from './check-load.js';
import { FEW, KINDS, ORDERED_KINDS } from './kinds.js';
import { endsOf, shared, sorted, summaries } from './naive.js';

const ORDERS = [
  { V: 'asc' },
  { V: 'desc' },
  { V: 'desc', N: 'asc' },
  { N: 'desc', V: 'asc' },
  { V: 'asc', Id: 'desc' },
];

/** What follows the sort, and its model. */
const LIMITS = {
  head: [(t) => t.head(25), (rows) => rows.slice(0, 25)],
  tail: [(t) => t.tail(700), (rows) => rows.slice(-700)],
  'a slice of the middle': [(t) => t.slice(4000, 4100), (rows) => rows.slice(4000, 4100)],
  'a slice from the end': [(t) => t.slice(-90, -30), (rows) => rows.slice(-90, -30)],
  headBy: [(t) => t.headBy(3, ['K']), (rows) => endsOf(rows, 3, ['K'])],
  tailBy: [(t) => t.tailBy(2, ['K', 'N']), (rows) => endsOf(rows, -2, ['K', 'N'])],
};

// A static sort selects from 8,192 rows on, which the filtered parent must leave.
const sourcesOf = (name) => [{ size: 9100, columns: { K: KINDS['a range that widens'], N: FEW, V: KINDS[name] } }];

const sorter = (by, type) => shared((rows) => sorted(rows, by, { V: type }));

test.each(casesOf(ORDERED_KINDS))('limits of a sort by %s (seed %i)', (name, seed) => {
  const by = ORDERS[seed % ORDERS.length];
  const sort = sorter(by, KINDS[name].type);
  const queries = Object.entries(LIMITS).map(([limit, [verb, model]]) => [
    limit,
    { verb: (t) => verb(t.sort(by)), model: (rows) => model(sort(rows)) },
  ]);
  checkLoad({ seed, sources: sourcesOf(name), queries: Object.fromEntries(queries) });
});

test.each(casesOf(ORDERED_KINDS))('a sort by %s is whole after parts of it were read (seed %i)', (name, seed) => {
  const by = ORDERS[(seed + 1) % ORDERS.length];
  const sort = sorter(by, KINDS[name].type);
  const afterReads = (t, count) => {
    const result = t.sort(by);
    for (let read = 0; read < count; read++) result.slice(1500 * read, 1500 * read + 10).toRows();
    return result;
  };
  const queries = {
    'the whole': {
      verb: (t) => afterReads(t, 1).select(['Id']),
      model: (rows) => sort(rows).map(({ Id }) => ({ Id })),
    },
    'a fifth window': { verb: (t) => afterReads(t, 4).tail(5), model: (rows) => sort(rows).slice(-5) },
    'the edge of a window': {
      verb: (t) => afterReads(t, 2).slice(1400, 1700),
      model: (rows) => sort(rows).slice(1400, 1700),
    },
    'an aggregate': {
      verb: (t) => afterReads(t, 2).aggBy({ Last: agg.last('Id') }, ['N']),
      model: (rows) => summaries(sort(rows), ['N'], (group) => ({ Last: group.at(-1).Id })),
    },
  };
  checkLoad({ seed, sources: sourcesOf(name), queries, modes: ['static'] });
});

// New leaders crowd the old ones out, and then leave, so each key's limit has to move both ways.
test.each(SEEDS)('the leaders of each key follow a rise and a fall (seed %i)', (seed) =>
  scope(() => {
    const random = new Random(seed);
    const graph = new UpdateGraph({ manual: true });
    const input = inputTable({ Id: 'int32', K: 'int32', V: 'float64' }, { keys: ['Id'], graph });
    const leaders = input.sort({ V: 'desc' }).headBy(3, ['K']);
    let rows = [];
    for (let cycle = 0; cycle < 60; cycle++) {
      if (cycle < 30) {
        const added = Array.from({ length: 60 }, (_, i) => ({
          Id: 60 * cycle + i,
          K: random.below(4),
          V: cycle + random.below(3),
        }));
        input.add(added);
        rows.push(...added);
      } else {
        input.remove(rows.filter(({ V }) => V >= 60 - cycle));
        rows = rows.filter(({ V }) => V < 60 - cycle);
      }
      input.add([Object.assign(random.pick(rows), { K: random.below(4) })]);
      graph.tick();
      compare(leaders.toRows(), endsOf(sorted(rows, { V: 'desc' }), 3, ['K']));
    }
  }),
);
