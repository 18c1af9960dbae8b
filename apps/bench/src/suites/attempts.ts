import { scope, type Table } from 'tickframe';
import { readWhole } from '../contenders/static.js';
import { columnsOf, type DuckConnection } from '../peers/duckdb.js';
import type { Attempts, Result } from './suite.js';

/** The same query in both languages. */
export interface Query<Tables> {
  readonly sql: string;
  verbs(tables: Tables): Table;
}

/** Each run builds the query afresh and leaves all of its result in columns, without making a JavaScript value of each cell. */
export function attemptsAt<Tables>({ sql, verbs }: Query<Tables>, tables: Tables, duckdb: DuckConnection): Attempts {
  return {
    tickframe: {
      run: () => scope(() => void readWhole(verbs(tables))),
      result: () => scope(() => verbs(tables).toColumns() as Result),
    },
    duckdb: {
      run: () => duckdb.run(sql),
      result: async () => columnsOf(await duckdb.run(sql)),
    },
  };
}
