import { checkLive, oracle } from '@tickframe/testkit';
import { updateBy } from '@tickframe/updateby';

// Each column is worked out afresh from a key's rows, in the plainest way.

/** The rows with a value for each of `columns`, a function of a key's rows and a position among them. */
function recompute(rows, keys, columns) {
  const results = new Map();
  for (const group of oracle.groupRows(rows, keys)) {
    group.forEach((row, i) => {
      const values = Object.entries(columns).map(([name, compute]) => [name, compute(group, i)]);
      results.set(row, { ...row, ...Object.fromEntries(values) });
    });
  }
  return rows.map((row) => results.get(row));
}

/** `columns` has a spec and its recompute under each name. */
export function check(source, keys, columns, options = {}) {
  const part = (i) => Object.fromEntries(Object.entries(columns).map(([name, pair]) => [name, pair[i]]));
  const { before = (t) => t, beforeRows = (rows) => rows, ...rest } = options;
  checkLive({
    seeds: [1, 2],
    cycles: 15,
    tolerance: 1e-12,
    sources: [source],
    query: (t) => updateBy(before(t), part(0), keys),
    expected: (rows) => recompute(beforeRows(rows), keys, part(1)),
    ...rest,
  });
}

export const soFar = (summarize) => (rows, i) => summarize(rows.slice(0, i + 1));

/** Times are numbers in the unit of the time column. */
export function over(window, summarize) {
  const { time, before = 0, after = 0 } = typeof window === 'number' ? { before: window - 1 } : window;
  return (rows, i) => {
    if (time === undefined) return summarize(rows.filter((_, j) => j >= i - before && j <= i + after));
    if (rows[i][time] === null) return null;
    const gap = (row) => (row[time] === null ? NaN : Number(row[time] - rows[i][time]));
    return summarize(rows.filter((row) => gap(row) >= -before && gap(row) <= after));
  };
}

/** Skips nulls, and gives null when nothing is left. */
export const ofPresent = (name, summarize) => (rows) => {
  const values = oracle.presentValues(rows, name);
  return values.length === 0 ? null : summarize(values);
};

export function extreme(name, sign, isDecimal = false) {
  const better = (a, b) => (sign * oracle.compareValues(b, a, isDecimal) > 0 ? b : a);
  return ofPresent(name, (values) => (values.some(Number.isNaN) ? NaN : values.reduce(better)));
}

export const sum = (values) => values.reduce((a, b) => a + b);

/** Quarters add up exactly in any order, so results can be compared closely. */
export function quarters(random) {
  if (random.chance(0.1)) return null;
  return random.chance(0.03) ? random.pick([NaN, Infinity, -Infinity]) : (random.below(41) - 20) / 4;
}

export const fewKeys = (random) => random.pick(['a', 'a', 'a', 'b', 'b', null, `rare${random.below(50)}`]);
