// Kinds of column. Each starts with values that suit the engine's most compact form, and later brings some that do not.
import { Decimal } from '@tickframe/values';

const DAY = 86_400_000;
const MIDNIGHT = Date.UTC(2024, 2, 10);
const OBJECTS = Array.from({ length: 300 }, (_, n) => ({ n: n % 7 }));
const ODD_TEXTS = ['', '\0', '\0\0', 'S1\0', '\ud800', '\udc00', '😀', '\uffff', 'ÿ', 'Ā', 'null'];

export const decimal = (units, places = 0) => new Decimal(BigInt(units), places).toString();

/** A whole number from 0 up to `limit`, spread over 31 bits with no common step. */
const scattered = (random, limit) => Math.imul(random.below(limit) ** 2 + 1, 0x9e3779b1) >> 1;

const oneOf = (values) => (random) => random.pick(values);

/** `early` makes the first values. From the turn on, some come from `late`. Both get the row's `Id` too. */
const kind = (type, early, late) => ({ type, early, late });

export const KINDS = {
  'a range that widens': kind(
    'int32',
    (random) => random.below(50),
    (random) => random.below(900) - 400,
  ),
  'a range that stops being small': kind(
    'int32',
    (random) => random.below(300),
    oneOf([2 ** 31 - 1, -(2 ** 31), 1e9, null]),
  ),
  'ascending integers': kind(
    'int32',
    (random, id) => id >> 1,
    (random, id) => -id,
  ),
  'scattered integers': kind('int32', (random) => scattered(random, 3000), oneOf([null, 0])),
  'steps that break': kind(
    'int16',
    (random) => 600 * random.below(40),
    (random) => random.pick([300, 100, 1]) * random.below(40),
  ),
  'nulls, and then numbers': kind(
    'int8',
    () => null,
    (random) => random.below(256) - 128,
  ),
  'whole doubles, and then any': kind(
    'float64',
    (random) => random.below(200) - 100,
    oneOf([NaN, -0, Infinity, -Infinity, 0.5, -0.25, 2 ** 32, null]),
  ),
  quarters: kind('float32', (random) => (random.below(4000) - 2000) / 4, oneOf([NaN, -0, null])),
  'int64 that outgrows a double': kind(
    'int64',
    (random) => BigInt(random.below(200) - 100),
    (random) => (random.chance(0.1) ? null : random.pick([1n, -1n]) * (2n ** 53n + BigInt(random.below(4)))),
  ),
  'int64 at its ends': kind(
    'int64',
    (random) => 2n ** 63n - 1n - BigInt(random.below(200)),
    (random) => (random.chance(0.1) ? null : -(2n ** 63n) + BigInt(random.below(3))),
  ),
  'days, and then any time': kind(
    'timestamp',
    (random) => new Date(MIDNIGHT + DAY * random.below(400)),
    oneOf([new Date(MIDNIGHT + 1), new Date(-1), new Date(8.64e15), new Date(-8.64e15), null]),
  ),
  'seconds, and then nanoseconds': kind(
    'timestampNs',
    (random) => BigInt(MIDNIGHT + 1000 * random.below(400)) * 1_000_000n,
    (random) => (random.chance(0.1) ? null : BigInt(MIDNIGHT) * 1_000_000n + BigInt(random.below(5) - 2)),
  ),
  'decimals that outgrow their scale': kind(
    'decimal',
    (random) => decimal(random.below(400) - 200, 1),
    (random) => (random.chance(0.1) ? null : decimal(random.below(400) - 200, random.pick([2, 3, 9, 22]))),
  ),
  'decimals that outgrow their word': kind(
    'decimal',
    (random) => decimal(random.below(400) - 200, 2),
    oneOf(['1.0000000000000001', '1.0000000000000002', '-1000000000000000', decimal(1, 23), null]),
  ),
  'decimals that fill their word': kind(
    'decimal',
    (random) => decimal(999_999_999_999_999 - random.below(300), 3),
    oneOf(['-999999999999999', '0.999999999999999', '0', null]),
  ),
  bools: kind('bool', (random) => random.chance(0.5), oneOf([null])),
  'few texts': kind('string', (random) => `S${random.below(60)}`, oneOf([...ODD_TEXTS, null])),
  'many texts': kind(
    'string',
    (random) => `S${random.below(1e6)}`,
    (random) => `${random.below(500)}`.padStart(63 + random.below(4), 'é'),
  ),
  objects: kind('object', oneOf(OBJECTS), oneOf(['text', 1.5, null])),
};

export const ORDERED_KINDS = Object.keys(KINDS).filter((name) => name !== 'objects');

/** A handful of values, for the columns that a test is not about. */
export const FEW = kind(
  'int32',
  (random) => random.below(7),
  (random) => random.below(9),
);
