// Running and rolling columns keep exact numbers in doubles for as long as they have 15 digits.
import { Decimal } from '@tickframe/values';
import { op } from 'tickframe';
import { test } from 'vitest';
import { casesOf, checkLoad } from './check-load.js';
import { FEW, KINDS } from './kinds.js';
import { groupsOf } from './naive.js';

const EXACT_KINDS = {
  ...Object.fromEntries(Object.entries(KINDS).filter(([, { type }]) => type === 'decimal')),
  'int64 that outgrows 15 digits': {
    type: 'int64',
    early: (random) => BigInt(random.below(2e13)),
    late: (random) => (random.chance(0.2) ? null : random.pick([1n, -1n]) * (2n ** 53n + 1n)),
  },
};

const plus = (sum, value) => (value === null ? sum : (sum?.plus(value) ?? value));

test.each(casesOf(Object.keys(EXACT_KINDS)))('sums and differences of %s (seed %i)', (name, seed) => {
  const kind = EXACT_KINDS[name];
  const shown = (value) => value && (kind.type === 'int64' ? value.units : value.toString());
  const specs = { Total: op.cumSum('V'), Recent: op.rollingSum('V', 3), Step: op.delta('V') };
  const windows = {
    verb: (t) => t.updateBy(specs, ['N']),
    model(rows) {
      const results = new Map();
      for (const group of groupsOf(rows, ['N']).values()) {
        const values = group.map(({ V }) => (V === null ? null : Decimal.from(V)));
        let total = null;
        values.forEach((value, i) =>
          results.set(group[i], {
            Total: shown((total = plus(total, value))),
            Recent: shown(values.slice(Math.max(0, i - 2), i + 1).reduce(plus, null)),
            Step: value && values[i - 1] ? shown(value.minus(values[i - 1])) : null,
          }),
        );
      }
      return rows.map((row) => results.get(row));
    },
  };
  checkLoad({ seed, sources: [{ size: 5600, columns: { N: FEW, V: kind } }], queries: { windows } });
});
