import { agg, table, type Table } from 'tickframe';
import { KEY_KINDS, keyedTables, keyNames, textAndTimeTables, VALUE_KINDS, valuedTables } from '../grid/data.js';
import { keyedQueries, type Queries, TEXT_AND_TIME_QUERIES, VALUE_QUERIES } from '../grid/queries.js';
import { createTable, type TypedColumns } from '../peers/duckdb.js';
import { attemptsAt, type Query } from '../suites/attempts.js';
import type { Group, Suite } from '../suites/suite.js';

/** Reads every row of a query's result by summing it. The sum is the answer. */
function summed<Tables>({ sql, verbs }: Query<Tables>): Query<Tables> {
  return {
    sql: `SELECT sum(a)::DOUBLE AS total FROM (${sql})`,
    verbs: (tables) => verbs(tables).aggBy({ total: agg.sum('a') }),
  };
}

function tableOf(columns: TypedColumns): Table {
  const entries = Object.entries(columns);
  const schema = Object.fromEntries(entries.map(([name, { type }]) => [name, type]));
  return table(Object.fromEntries(entries.map(([name, { values }]) => [name, values])), { schema });
}

function group<Name extends string>(
  section: string,
  name: string,
  queries: Queries<Name>,
  generate: () => Record<Name, TypedColumns>,
): Group {
  return {
    section,
    name,
    questions: Object.keys(queries),
    async load(duckdb) {
      const tables = {} as Record<Name, Table>;
      for (const [tableName, columns] of Object.entries(generate()) as [Name, TypedColumns][]) {
        tables[tableName] = tableOf(columns);
        await createTable(duckdb, tableName, columns);
      }
      return (question) => attemptsAt(summed(queries[question]), tables, duckdb);
    },
  };
}

export default {
  summary: 'static; every keyed verb on every kind of key, then every kind of value, text and time, on a million rows',
  groups: [
    ...Object.entries(KEY_KINDS).map(([name, kind]) =>
      group('Key', name, keyedQueries(keyNames(kind)), () => keyedTables(kind)),
    ),
    ...(Object.keys(VALUE_KINDS) as (keyof typeof VALUE_KINDS)[]).map((type) =>
      group('Value', type, VALUE_QUERIES, () => valuedTables(type)),
    ),
    group('Text and time', 'textAndTime', TEXT_AND_TIME_QUERIES, textAndTimeTables),
  ],
  goals: { mean: 1, each: 0.4 },
} satisfies Suite;
