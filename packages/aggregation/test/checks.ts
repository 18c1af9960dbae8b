import { aggBy } from '@tickframe/aggregation';
import { checkLive, oracle } from '@tickframe/testkit';

export const byGroup = (keys, summarise) => (rows) =>
  oracle.groupRows(rows, keys).map((group) => ({ ...oracle.pickColumns(group[0], keys), ...summarise(group) }));

/** Checks specs by a key K of three values against `summarise`, which gets a group's rows. */
export function checkSpecs(schema, specs, summarise, options = {}) {
  checkLive({
    sources: [{ schema: { K: 'bool', ...schema } }],
    anyOrder: true,
    seeds: [1, 2],
    cycles: 20,
    query: (t) => aggBy(t, specs, ['K']),
    expected: byGroup(['K'], summarise),
    ...options,
  });
}

export const sortedValues = (rows, name, type) =>
  oracle.presentValues(rows, name).sort((a, b) => oracle.compareValues(a, b, type === 'decimal'));
