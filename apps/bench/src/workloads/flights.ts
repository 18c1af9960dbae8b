import type { Table } from 'tickframe';
import { readTable } from 'tickframe/node';
import { AIRPORTS_FILE, FLIGHTS_FILE } from '../flights/files.js';
import { QUESTIONS } from '../flights/questions.js';
import { columnsOf, type DuckConnection, sqlText } from '../peers/duckdb.js';
import { attemptsAt } from '../suites/attempts.js';
import type { Attempts, Result, Suite } from '../suites/suite.js';

const CREATE_FLIGHTS = `CREATE OR REPLACE TABLE flights AS FROM read_parquet(${sqlText(FLIGHTS_FILE)})`;

/** Each engine loads every column into a table in memory. */
function reading(duckdb: DuckConnection): Attempts {
  let flights: Table | undefined;
  return {
    tickframe: {
      prepare: () => flights?.close(),
      run: async () => (flights = await readTable(FLIGHTS_FILE)),
      result: () => flights!.toColumns() as Result,
    },
    duckdb: {
      prepare: () => duckdb.run('DROP TABLE IF EXISTS flights'),
      run: () => duckdb.run(CREATE_FLIGHTS),
      result: async () => columnsOf(await duckdb.run('FROM flights')),
    },
  };
}

export default {
  summary:
    'static; an analyst’s questions on three million US flights (Bureau of Transportation Statistics) and their ' +
    'airports (Federal Aviation Administration), via vega-datasets',
  groups: [
    {
      section: 'Question',
      name: 'ask',
      questions: Object.keys(QUESTIONS),
      async load(duckdb) {
        const tables = { flights: await readTable(FLIGHTS_FILE), airports: await readTable(AIRPORTS_FILE) };
        await duckdb.run(CREATE_FLIGHTS);
        await duckdb.run(`CREATE TABLE airports AS FROM read_csv(${sqlText(AIRPORTS_FILE)})`);
        return (question) => attemptsAt(QUESTIONS[question], tables, duckdb);
      },
    },
    {
      section: 'Reading',
      name: 'read',
      questions: ['parquet'],
      ownGoal: 0.6,
      load: async (duckdb) => () => reading(duckdb),
    },
  ],
  goals: { mean: 1, each: 0.4 },
} satisfies Suite;
