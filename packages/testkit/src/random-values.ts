import { type ColumnType, Decimal } from '@tickframe/values';
import type { Random } from './random.js';

const AWKWARD_FLOATS = [NaN, Infinity, -Infinity, -0, 0, 1e300, -1e300, 1e150, 3e17, 5e-324];
const TEXTS = ['a', 'b', 'c', 'd', '', 'A', 'é', '😀', '\uffff'];
const OBJECTS = [{ id: 1 }, { id: 2 }, { id: 3 }];

/** Values as they read. Most come from a small range, so that keys repeat and sorts tie; some are extreme. */
const GENERATORS: Record<ColumnType, (random: Random) => unknown> = {
  bool: (random) => random.chance(0.5),
  int8: (random) => (random.chance(0.1) ? random.pick([-128, 127]) : random.below(7) - 3),
  int16: (random) => (random.chance(0.1) ? random.pick([-32768, 32767]) : random.below(11) - 5),
  int32: (random) => (random.chance(0.05) ? random.pick([-(2 ** 31), 2 ** 31 - 1]) : random.below(21) - 10),
  int64: (random) =>
    BigInt(random.below(11) - 5) + (random.chance(0.2) ? random.pick([2n ** 53n, -(2n ** 53n), 2n ** 32n]) : 0n),
  float32: (random) => (random.chance(0.03) ? NaN : Math.fround((random.below(41) - 20) / 10)),
  float64: (random) => (random.chance(0.06) ? random.pick(AWKWARD_FLOATS) : (random.below(201) - 100) / 10),
  decimal: (random) =>
    new Decimal(BigInt(random.below(201) - 100) * random.pick([1n, 1n, 10n ** 25n + 1n]), random.below(3)).toString(),
  string: (random) => (random.chance(0.1) ? `rare${random.below(1000)}` : random.pick(TEXTS)),
  timestamp: (random) => new Date(1000 * (random.below(30) - 5)),
  timestampNs: (random) => 1_700_000_000_000_000_000n + BigInt(random.below(30)) * 999_999_999n,
  list: (random) => Array.from({ length: random.below(4) }, () => random.below(5)),
  object: (random) => random.pick(OBJECTS),
};

export function randomValue(type: ColumnType, random: Random): unknown {
  return GENERATORS[type](random);
}
