// Formulas work on machine words a chunk at a time, and leave a chunk to the general rule when one of its rows does not fit.
import { Random } from '@tickframe/testkit';
import { Decimal } from '@tickframe/values';
import { table } from 'tickframe';
import { expect, test } from 'vitest';
import { casesOf, checkLoad, SEEDS } from './check-load.js';
import { decimal, KINDS } from './kinds.js';

/** Compares formulas over the columns `A` and `B` with rules for one row, as new columns and, if they are bools, as filters. */
function checkFormulas(seed, kinds, rules, filters = {}) {
  const orNull = (rule) => (row) => (row.A === null || (rule.length > 1 && row.B === null) ? null : rule(row.A, row.B));
  const all = Object.entries({ ...rules, ...filters }).map(([formula, rule], i) => [`R${i}`, formula, orNull(rule)]);
  const queries = {
    [all.map(([name, formula]) => `${name} = ${formula}`).join(', ')]: {
      verb: (t) => t.update(Object.fromEntries(all.map(([name, formula]) => [name, formula]))),
      model: (rows) =>
        rows.map((row) => all.reduce((out, [name, , rule]) => ((out[name] = rule(row)), out), { A: row.A, B: row.B })),
    },
  };
  for (const [formula, rule] of Object.entries(filters)) {
    queries[formula] = {
      verb: (t) => t.where(formula).select(['Id']),
      model: (rows) => rows.filter(orNull(rule)).map(({ Id }) => ({ Id })),
    };
  }
  // The first chunk has only early values.
  checkLoad({ seed, sources: [{ size: 5600, columns: { A: kinds[0], B: kinds.at(-1) } }], queries });
}

const parse = (value) => Decimal.from(value);
const order = (a, b) => parse(a).compare(parse(b));

/** Products of the early values just fit in 15 digits. Those of the late ones do not, though they themselves do. */
const FACTORS = {
  type: 'decimal',
  early: (random) => decimal(random.below(63_000_000) - 31_500_000, 4),
  late: (random) => decimal(random.below(2e9) - 1e9, random.pick([0, 4, 12])),
};

const DECIMALS = [
  ...Object.keys(KINDS).filter((name) => name.startsWith('decimals')),
  'products that outgrow their word',
];

test.each(casesOf(DECIMALS))('formulas of %s (seed %i)', (name, seed) => {
  const rules = {
    'A + B': (a, b) => parse(a).plus(parse(b)).toString(),
    'A * B - A': (a, b) => parse(a).times(parse(b)).minus(parse(a)).toString(),
    'abs(A) % 0.07': (a) => parse(a).abs().remainder(parse('0.07')).toString(),
    'max(A, B)': (a, b) => (order(a, b) > 0 ? a : b),
    'round(A, 1)': (a) => {
      const { units, scale } = parse(a).plus(parse('0.05')).times(parse(10));
      const step = 10n ** BigInt(scale);
      return decimal((units - (((units % step) + step) % step)) / step, 1);
    },
    'A > 0 ? A * 1000 : A': (a) => (order(a, 0) > 0 ? parse(a).times(parse(1000)).toString() : a),
    'float64(A)': (a) => Number(a),
    '(A > B ? A : null) ?? A - B': (a, b) => (order(a, b) > 0 ? a : parse(a).minus(parse(b)).toString()),
  };
  const filters = {
    'A < B': (a, b) => order(a, b) < 0,
    'A > 1': (a) => order(a, 1) > 0,
    'A != null ? abs(A) in [0.5, 1, 1.0000000000000001] : null': (a) => /^-?(0\.5|1|1\.0{15}1)$/.test(a),
    'A >= 1.0000000000000002': (a) => order(a, '1.0000000000000002') >= 0,
  };
  checkFormulas(seed, [KINDS[name] ?? FACTORS], rules, filters);
});

const floorTo = (value, step) => value - (((value % step) + step) % step);

/** Whole numbers of up to so many bits, many of them next to a power of two. */
const wholes = (bits) => (random) => {
  const near = 2n ** BigInt(random.below(bits));
  return (
    random.pick([1n, -1n]) *
    (random.chance(0.5) ? near + BigInt(random.below(3) - 1) : (near * BigInt(random.below(1e9))) / 1000000007n)
  );
};

test.each(SEEDS.flatMap((seed) => [2 * seed, 2 * seed + 1]))('formulas of int64 (seed %i)', (seed) => {
  const late = (random) => (random.chance(0.1) ? null : wholes(63)(random));
  const rules = {
    'A + B': (a, b) => a + b,
    'A - B': (a, b) => a - b,
    '(A % 1000000007) * (B % 67108864)': (a, b) => (a % 1000000007n) * (b % 67108864n),
    'A % (abs(B) + 1)': (a, b) => a % ((b < 0n ? -b : b) + 1n),
    'min(A, B)': (a, b) => (a < b ? a : b),
    'decimal(A) * 0.1': (a) => decimal(a, 1),
    'int64(bin(timestampNs(A), "1500us"))': (a) => floorTo(a, 1_500_000n),
    'timestamp(timestampNs(A))': (a) => new Date(Number(floorTo(a, 1_000_000n) / 1_000_000n)),
  };
  const filters = {
    'A > 9007199254740992': (a) => a > 2n ** 53n,
    'A <= -4294967296 || A == 2147483648': (a) => a <= -(2n ** 32n) || a === 2n ** 31n,
    'A < 2.5': (a) => a < 2.5,
    'float64(B) <= A': (a, b) => Number(b) <= a,
    'A > -1e30 && A <= 4294967296.0': (a) => a <= 2n ** 32n,
  };
  const kinds = [late, wholes(61)].map((late) => ({ type: 'int64', early: wholes(40), late }));
  checkFormulas(seed, kinds, rules, filters);
});

test.each([
  ['A + 1', 2n ** 63n - 1n],
  ['A - 1', -(2n ** 63n)],
  ['A * 2', 2n ** 62n],
  ['A * A', 3037000500n],
  ['abs(A)', -(2n ** 63n)],
])('%s overflows in one row of many, and not in its neighbour', (formula, value) => {
  const among = (odd) => table({ A: BigInt64Array.from({ length: 5000 }, (_, i) => (i === 4500 ? odd : BigInt(i))) });
  expect(() => among(value).update({ R: formula })).toThrow(expect.objectContaining({ code: 'OVERFLOW' }));
  expect(among(value - (value < 0n ? -1n : 1n)).update({ R: formula }).size).toBe(5000);
});

test.each([1, 2, 7, 22])('a double is rounded to %i places as its shortest digits are', (places) => {
  const random = new Random(places);
  // Halves and whole units of up to 16 digits, and the doubles on either side of them.
  const A = Float64Array.from({ length: 2000 }, () => {
    const units = random.pick([5, -5]) * random.below(2 * 10 ** random.below(16));
    return Number(decimal(units, places + 1)) * (1 + (random.below(3) - 1) * 2 ** -52);
  });
  const rounded = (raise) =>
    Array.from(A, (value) => {
      const { units, scale } = parse(value);
      const step = 10n ** BigInt(Math.max(0, scale - places));
      return Number(decimal(floorTo(units + raise(step), step), scale));
    });
  const formulas = { Down: `floor(A, ${places})`, Near: `round(A, ${places})`, Up: `ceil(A, ${places})` };
  expect(table({ A }).update(formulas).dropColumns(['A']).toColumns()).toEqual({
    Down: rounded(() => 0n),
    Near: rounded((step) => step / 2n),
    Up: rounded((step) => step - 1n),
  });
});

const HOUR = 3_600_000;

test.each(SEEDS)('the calendar of times in no order (seed %i)', (seed) => {
  // Days that are a multiple of 4,096 apart share a place in the caches. The first four have a change of the clocks.
  const days = [Date.UTC(2024, 2, 10), Date.UTC(2024, 10, 3), Date.UTC(1969, 3, 27), Date.UTC(1918, 9, 27), 0];
  const early = (random) =>
    new Date(
      random.pick(days) + 24 * HOUR * 4096 * (random.below(4) - 1) + HOUR * (random.below(30) - 15) - random.below(2),
    );
  const late = (random) => (random.chance(0.1) ? null : early(random));
  const format = new Intl.DateTimeFormat('en-US', {
    timeZone: 'America/New_York',
    day: 'numeric',
    hour: 'numeric',
    hourCycle: 'h23',
  });
  const known = new Map();
  const localOf = (time) =>
    known.get(+time) ?? known.set(+time, format.format(time).match(/\d+/g).map(Number)).get(+time);
  checkFormulas(seed, [{ type: 'timestamp', early, late }], {
    'year(A)': (a) => a.getUTCFullYear(),
    'month(A) * 100 + day(B)': (a, b) => (a.getUTCMonth() + 1) * 100 + b.getUTCDate(),
    'weekday(A)': (a) => a.getUTCDay() || 7,
    'hour(A) * 60 + minute(A)': (a) => a.getUTCHours() * 60 + a.getUTCMinutes(),
    "day(A, 'America/New_York')": (a) => localOf(a)[0],
    "hour(A, 'America/New_York')": (a) => localOf(a)[1],
  });
});

test.each(casesOf(['few texts', 'many texts']))('formulas of %s (seed %i)', (name, seed) => {
  const rules = {
    'A + B': (a, b) => a + b,
    "upper(A + '-' + B)": (a, b) => `${a}-${b}`.toUpperCase(),
    'lower(A) + A': (a) => a.toLowerCase() + a,
    'length(A)': (a) => a.length,
  };
  const filters = {
    "contains(lower(A), 's1')": (a) => a.toLowerCase().includes('s1'),
    // This operand has no dictionary.
    "endsWith(upper(max(A, B)), '7')": (a, b) => (a > b ? a : b).endsWith('7'),
  };
  checkFormulas(seed, [KINDS[name], KINDS['few texts']], rules, filters);
});

test.each([
  ['lower', (text) => text.toLowerCase()],
  ['upper', (text) => text.toUpperCase()],
])('a search in %s case finds every letter that turns into ASCII', (name, fold) => {
  const letters = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
  const texts = letters.filter((letter) => /[ -~]/.test(fold(letter))).flatMap((letter) => [letter, `-${letter}-`]);
  const parts = new Set(texts.map(fold).flatMap((text) => text.match(/[^\W_]+/g) ?? []));
  const source = table({ S: texts });
  for (const part of [...parts, '.', '-$', '[', '(']) {
    for (const [search, method] of [
      ['contains', 'includes'],
      ['startsWith', 'startsWith'],
      ['endsWith', 'endsWith'],
    ]) {
      const found = source.where(`${search}(${name}(S), '${part}')`).toColumns().S;
      expect(found).toEqual(texts.filter((text) => fold(text)[method](part)));
    }
  }
});
