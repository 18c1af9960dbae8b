// Plain models of the verbs. They use maps where the testkit's oracle searches, since these tables are large.
import { oracle } from '@tickframe/testkit';
import { Decimal } from '@tickframe/values';

const identities = new Map();

/** Text that is equal just when two values are equal as keys. Numbers of any two types match by value. */
export function keyText(value) {
  if (value === null) return '\ufffe';
  if (value instanceof Date) return String(BigInt(value.getTime()) * 1_000_000n);
  if (typeof value === 'object')
    return `#${identities.get(value) ?? identities.set(value, identities.size).get(value)}`;
  return String(Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value) : value);
}

export const keyOf = (row, names) => names.map((name) => keyText(row[name])).join('\u0001');

/** The rows of each key, in order of first appearance. */
export function groupsOf(rows, names) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row, names);
    (groups.get(key) ?? groups.set(key, []).get(key)).push(row);
  }
  return groups;
}

/** A row for each key: its columns, and what `summarize` makes of its rows. */
export const summaries = (rows, names, summarize = () => ({})) =>
  [...groupsOf(rows, names).values()].map((group) => ({ ...oracle.pickColumns(group[0], names), ...summarize(group) }));

/** A model that works once for each array of rows, however many queries ask. */
export function shared(model) {
  const known = new WeakMap();
  return (rows) => known.get(rows) ?? known.set(rows, model(rows)).get(rows);
}

const decimals = new Map();
const parsed = (text) => decimals.get(text) ?? decimals.set(text, Decimal.from(text)).get(text);

export const comparatorOf = (type) =>
  type === 'decimal'
    ? (a, b) => (a === null || b === null ? oracle.compareValues(a, b) : parsed(a).compare(parsed(b)))
    : (a, b) => oracle.compareValues(a instanceof Date ? a.getTime() : a, b instanceof Date ? b.getTime() : b);

/** A stable sort. `types` has the type of each column that is not a plain number or text. */
export function sorted(rows, by, types = {}) {
  const columns = Object.entries(by).map(([name, order]) => [
    name,
    order === 'desc' ? -1 : 1,
    comparatorOf(types[name]),
  ]);
  return rows.toSorted((a, b) => {
    for (const [name, sign, compare] of columns) {
      const order = compare(a[name], b[name]);
      if (order !== 0) return sign * order;
    }
    return 0;
  });
}

/** The first `n` rows of each key, or with a negative `n` the last. */
export function endsOf(rows, n, names) {
  const kept = new Set(
    [...groupsOf(rows, names).values()].flatMap((group) => (n < 0 ? group.slice(n) : group.slice(0, n))),
  );
  return rows.filter((row) => kept.has(row));
}
