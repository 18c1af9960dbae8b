// Every verb that has keys, with its model. Each is made for some key columns, and takes two tables that have them and `N`.
import { agg, op } from 'tickframe';
import { endsOf, groupsOf, keyOf, sorted, summaries } from './naive.js';

const inOrderOfAppearance = (keys) => ({ sortBy: keys, isOrderedWhenStatic: true });

const totalOf = (rows) => rows.reduce((sum, { N }) => sum + N, 0);

function pairsOf(lefts, rights, keys, type) {
  const groups = groupsOf(rights, keys);
  const pairs = lefts.flatMap((left) =>
    (groups.get(keyOf(left, keys)) ?? (type === 'inner' ? [] : [{ Id: null }])).map(({ Id }) => ({
      ...left,
      Other: Id,
    })),
  );
  if (type !== 'full') return pairs;
  const matched = groupsOf(lefts, keys);
  const lonely = rights.filter((right) => !matched.has(keyOf(right, keys)));
  return [...pairs, ...lonely.map((right) => ({ Id: null, Other: right.Id }))];
}

/** With `count` right rows for each key, so that a join on a common key stays small. A load has a path for single ones. */
const joining = (type, count) => (keys) => ({
  verb: (t, u) => t.join(u.headBy(count, keys), { on: keys, type, columns: { Other: 'Id' } }),
  model: (lefts, rights) => pairsOf(lefts, endsOf(rights, count, keys), keys, type),
});

const filtering = (name, wanted) => (keys) => ({
  verb: (t, u) => t[name](u.where('Id % 50 < 20 && N == 1'), keys),
  model(rows, others) {
    const set = groupsOf(
      others.filter(({ Id, N }) => Id % 50 < 20 && N === 1),
      keys,
    );
    return rows.filter((row) => set.has(keyOf(row, keys)) === wanted);
  },
});

const endOfKey = (name, at) => (keys) => ({
  verb: (t) => t[name](keys),
  model: (rows) => summaries(rows, keys, (group) => group.at(at)),
  ...inOrderOfAppearance(keys),
});

const QUERIES = {
  aggBy: (keys) => ({
    verb: (t) => t.aggBy({ Count: agg.count(), Total: agg.sum('N') }, keys),
    model: (rows) => summaries(rows, keys, (group) => ({ Count: group.length, Total: totalOf(group) })),
    ...inOrderOfAppearance(keys),
  }),
  'inner join': joining('inner', 2),
  headBy: (keys) => ({ verb: (t) => t.headBy(3, keys), model: (rows) => endsOf(rows, 3, keys) }),
  whereIn: filtering('whereIn', true),
  lastBy: endOfKey('lastBy', -1),
  naturalJoin: (keys) => ({
    verb: (t, u) => t.naturalJoin(u, { on: keys, duplicates: 'last', columns: { Other: 'Id' } }),
    model: (lefts, rights) => pairsOf(lefts, endsOf(rights, -1, keys), keys, 'left'),
  }),
  selectDistinct: (keys) => ({
    verb: (t) => t.selectDistinct(keys),
    model: (rows) => summaries(rows, keys),
    ...inOrderOfAppearance(keys),
  }),
  'full join': joining('full', 2),
  updateBy: (keys) => ({
    verb: (t) => t.updateBy({ Total: op.cumSum('N'), Before: op.lag('Id') }, keys).select(['Total', 'Before']),
    model(rows) {
      const latest = new Map();
      return rows.map((row) => {
        const { Total = 0, Id = null } = latest.get(keyOf(row, keys)) ?? {};
        latest.set(keyOf(row, keys), { Total: Total + row.N, Id: row.Id });
        return { Total: Total + row.N, Before: Id };
      });
    },
  }),
  'naturalJoin of single rows': (keys) => ({
    verb: (t, u) => t.naturalJoin(u.firstBy(keys).sort('Id').slice(1), { on: keys, columns: { Other: 'Id' } }),
    model: (lefts, rights) => pairsOf(lefts, sorted(endsOf(rights, 1, keys), { Id: 'asc' }).slice(1), keys, 'left'),
  }),
  whereNotIn: filtering('whereNotIn', false),
  firstBy: endOfKey('firstBy', 0),
  asOfJoin: (keys) => ({
    verb: (t, u) => t.asOfJoin(u, { on: keys, time: 'N', columns: { Other: 'Id' } }),
    model(lefts, rights) {
      const groups = groupsOf(sorted(endsOf(rights, -1, [...keys, 'N']), { N: 'asc' }), keys);
      const matchOf = (left) => groups.get(keyOf(left, keys))?.findLast(({ N }) => N <= left.N);
      return lefts.map((left) => ({ Id: left.Id, Other: matchOf(left)?.Id ?? null }));
    },
  }),
  tailBy: (keys) => ({ verb: (t) => t.tailBy(300, keys), model: (rows) => endsOf(rows, -300, keys) }),
  'left join': joining('left', 2),
  'inner join of single rows': joining('inner', 1),
  'full join of single rows': joining('full', 1),
  partitionBy: (keys) => ({
    verb: (t) =>
      t
        .where('Id % 8 == 0')
        .partitionBy(keys)
        .transform((part) => part.tail(2))
        .merge(),
    model: (rows) =>
      endsOf(
        rows.filter(({ Id }) => Id % 8 === 0),
        -2,
        keys,
      ),
    sortBy: ['Id'],
  }),
  'an aggregate of an aggregate': (keys) => ({
    verb: (t) => t.aggBy({ Count: agg.count() }, [...keys, 'N']).aggBy({ Total: agg.sum('Count') }, keys),
    model: (rows) => summaries(rows, keys, (group) => ({ Total: group.length })),
    ...inOrderOfAppearance(keys),
  }),
};

const VERB_NAMES = Object.keys(QUERIES);

export const keyedQueries = (names, keys) => Object.fromEntries(names.map((name) => [name, QUERIES[name](keys)]));

/** A few verbs, which change with the seed. */
export const someVerbs = (seed, count) =>
  Array.from({ length: count }, (_, i) => VERB_NAMES[(count * seed + i) % VERB_NAMES.length]);
