import { test } from 'vitest';
import { casesOf, checkLoad, SEEDS } from './check-load.js';
import { keyedQueries, someVerbs } from './keyed-queries.js';
import { FEW, KINDS } from './kinds.js';

function checkKeys(seed, lefts, { rights = lefts, sizes = [5600, 1500], verbs = someVerbs(seed, 2), ...rest } = {}) {
  const keys = lefts.map((_, i) => `K${i}`);
  const sources = [lefts, rights].map((kinds, side) => ({
    size: sizes[side],
    columns: { N: FEW, ...Object.fromEntries(kinds.map((kind, i) => [keys[i], KINDS[kind] ?? kind])) },
  }));
  checkLoad({ seed, sources, queries: keyedQueries(verbs, keys), ...rest });
}

test.each(casesOf(Object.keys(KINDS)))('a key of %s (seed %i)', (kind, seed) => checkKeys(seed, [kind]));

// The seed decides whether a live table meets its late values in the load or afterwards, and these must do both.
const THRESHOLDS = [
  ['a range that stops being small'],
  ['few texts', 'bools', 'a range that stops being small'],
  ['decimals that outgrow their scale'],
  ['decimals that outgrow their word'],
];

test.each(
  SEEDS.flatMap((seed) => THRESHOLDS.flatMap((kinds, i) => [0, 1].map((turn) => [kinds, 8 * seed + 2 * i + turn]))),
)('an edited table with a key of %j (seed %i)', (kinds, seed) =>
  checkKeys(seed, kinds, { verbs: ['aggBy', ...someVerbs(seed, 1)], modes: ['edited'] }),
);

const COMPOUND_KEYS = {
  'a pack that is laid out again': ['bools', 'a range that widens'],
  'a pack that stops fitting': ['few texts', 'bools', 'a range that stops being small'],
  'a pack of a time and a decimal': ['seconds, and then nanoseconds', 'decimals that outgrow their word'],
  'many texts and an object': ['many texts', 'objects'],
  'six columns': [
    'bools',
    'nulls, and then numbers',
    'few texts',
    'int64 at its ends',
    'whole doubles, and then any',
    'decimals that outgrow their scale',
  ],
};

test.each(casesOf(Object.keys(COMPOUND_KEYS)))('a key of %s (seed %i)', (name, seed) =>
  checkKeys(seed, COMPOUND_KEYS[name]),
);

const UNLIKE_SIDES = {
  'int32 and float64': ['a range that stops being small', 'whole doubles, and then any'],
  'int64 and int32': ['int64 that outgrows a double', 'a range that widens'],
  'float64 and int64': ['whole doubles, and then any', 'int64 that outgrows a double'],
  'decimal and float32': ['decimals that outgrow their word', 'quarters'],
  'timestamp and timestampNs': ['days, and then any time', 'seconds, and then nanoseconds'],
};

test.each(casesOf(Object.keys(UNLIKE_SIDES)))('%s match by value (seed %i)', (name, seed) => {
  const [left, right] = UNLIKE_SIDES[name];
  const verbs = seed % 2 === 0 ? ['inner join', 'whereNotIn'] : ['naturalJoin', 'whereIn'];
  checkKeys(seed, [left], { rights: [right], sizes: [5000, 2000], verbs });
});

// From 32,768 rows on, a hash table lies in WebAssembly memory for the length of the load.
test.each(casesOf(['scattered integers', 'int64 that outgrows a double']))(
  'a large load of %s (seed %i)',
  (kind, seed) => checkKeys(2 * seed, [kind], { sizes: [40_000, 1000], verbs: someVerbs(seed, 2) }),
);
