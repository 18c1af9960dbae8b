import { agg, op, type Table } from 'tickframe';
import type { Query } from '../suites/attempts.js';
import { ROWS } from '../trades.js';

/** Each gives a column named `a`. `data.ts` describes the tables. */
export type Queries<Name extends string> = Readonly<Record<string, Query<Record<Name, Table>>>>;

export function keyedQueries(keys: readonly string[]): Queries<'facts' | 'every' | 'half'> {
  const list = keys.join(', ');
  const middle = ROWS / 2;
  return {
    sum: {
      sql: `SELECT sum(V) + avg(U) AS a FROM facts GROUP BY ${list}`,
      verbs: ({ facts }) =>
        facts.aggBy({ total: agg.sum('V'), mean: agg.avg('U') }, keys).update({ a: 'total + mean' }),
    },
    median: {
      sql: `SELECT median(V) AS a FROM facts GROUP BY ${list}`,
      verbs: ({ facts }) => facts.aggBy({ a: agg.median('V') }, keys),
    },
    distinct: {
      sql: `SELECT count(DISTINCT U) AS a FROM facts GROUP BY ${list}`,
      verbs: ({ facts }) => facts.aggBy({ a: agg.countDistinct('U') }, keys),
    },
    last: {
      sql: `SELECT arg_max(V, Id) AS a FROM facts GROUP BY ${list}`,
      verbs: ({ facts }) => facts.lastBy(keys).renameColumns({ a: 'V' }),
    },
    sort: {
      sql: `SELECT V AS a FROM facts ORDER BY ${list}, Id LIMIT 50 OFFSET ${middle}`,
      verbs: ({ facts }) =>
        facts
          .sort(keys)
          .slice(middle, middle + 50)
          .renameColumns({ a: 'V' }),
    },
    top3: {
      sql: `SELECT V AS a FROM facts QUALIFY row_number() OVER (PARTITION BY ${list} ORDER BY V DESC) <= 3`,
      verbs: ({ facts }) => facts.sort({ V: 'desc' }).headBy(3, keys).renameColumns({ a: 'V' }),
    },
    join: {
      sql: `SELECT V * W AS a FROM facts JOIN half USING (${list})`,
      verbs: ({ facts, half }) => facts.join(half, { on: keys }).update({ a: 'V * W' }),
    },
    lookUp: {
      sql: `SELECT V * W AS a FROM facts LEFT JOIN every USING (${list})`,
      verbs: ({ facts, every }) => facts.naturalJoin(every, { on: keys }).update({ a: 'V * W' }),
    },
    whereIn: {
      sql: `SELECT V AS a FROM facts SEMI JOIN half USING (${list})`,
      verbs: ({ facts, half }) => facts.whereIn(half, keys).renameColumns({ a: 'V' }),
    },
    running: {
      sql: `SELECT sum(V) OVER (PARTITION BY ${list} ORDER BY Id ROWS UNBOUNDED PRECEDING) AS a FROM facts`,
      verbs: ({ facts }) => facts.updateBy({ a: op.cumSum('V') }, keys),
    },
  };
}

export const VALUE_QUERIES: Queries<'facts'> = {
  total: {
    sql: 'SELECT sum(X) + avg(X) AS a FROM facts GROUP BY G',
    verbs: ({ facts }) =>
      facts.aggBy({ total: agg.sum('X'), mean: agg.avg('X') }, ['G']).update({ a: 'float64(total + mean)' }),
  },
  range: {
    sql: 'SELECT max(X) - min(X) AS a FROM facts GROUP BY G',
    verbs: ({ facts }) =>
      facts.aggBy({ high: agg.max('X'), low: agg.min('X') }, ['G']).update({ a: 'float64(high - low)' }),
  },
  formula: {
    sql: 'SELECT sum(X * U + X) AS a FROM facts GROUP BY G',
    verbs: ({ facts }) =>
      facts
        .update({ y: 'X * U + X' })
        .aggBy({ total: agg.sum('y') }, ['G'])
        .update({ a: 'float64(total)' }),
  },
  filter: {
    sql: 'SELECT U AS a FROM facts WHERE X > 2500 AND U < 900',
    verbs: ({ facts }) => facts.where('X > 2500 && U < 900').renameColumns({ a: 'U' }),
  },
  top50: {
    sql: 'SELECT X AS a FROM facts ORDER BY X DESC LIMIT 50',
    verbs: ({ facts }) => facts.sort({ X: 'desc' }).head(50).update({ a: 'float64(X)' }),
  },
  p90: {
    sql: 'SELECT quantile_cont(X::DOUBLE, 0.9) AS a FROM facts GROUP BY G',
    verbs: ({ facts }) =>
      facts.aggBy({ p90: agg.percentile('X', 0.9, { method: 'linear' }) }, ['G']).update({ a: 'float64(p90)' }),
  },
};

export const TEXT_AND_TIME_QUERIES: Queries<'facts'> = {
  search: {
    sql: "SELECT U AS a FROM facts WHERE contains(lower(S), 'ab1')",
    verbs: ({ facts }) => facts.where("contains(lower(S), 'ab1')").renameColumns({ a: 'U' }),
  },
  concat: {
    sql: "SELECT count(*) * count(*) AS a FROM facts GROUP BY G || '-' || H",
    verbs: ({ facts }) =>
      facts.update({ key: "G + '-' + H" }).aggBy({ n: agg.count() }, ['key']).update({ a: 'n * n' }),
  },
  calendar: {
    sql: 'SELECT max(U) + count(*) AS a FROM facts GROUP BY month(T), hour(T)',
    verbs: ({ facts }) =>
      facts
        .update({ m: 'month(T)', h: 'hour(T)' })
        .aggBy({ high: agg.max('U'), n: agg.count() }, ['m', 'h'])
        .update({ a: 'high + n' }),
  },
  buckets: {
    sql: 'SELECT avg(U) AS a FROM facts GROUP BY G, time_bucket(INTERVAL 1 DAY, T)',
    verbs: ({ facts }) => facts.update({ bucket: "bin(T, '1d')" }).aggBy({ a: agg.avg('U') }, ['G', 'bucket']),
  },
};
