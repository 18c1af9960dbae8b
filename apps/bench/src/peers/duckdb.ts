import { querying } from '../contenders/static.js';
import type { Trial } from '../harness/workload.js';
import { type Numbers, TradeFeed } from '../trades.js';
import { loadPeer } from './install.js';

type Columns = Readonly<Record<string, Numbers | readonly string[]>>;

interface Appender {
  appendInteger(value: number): void;
  appendDouble(value: number): void;
  appendVarchar(value: string): void;
  appendNull(): void;
  endRow(): void;
  closeSync(): void;
}

export interface DuckConnection {
  run(sql: string): Promise<unknown>;
  runAndReadAll(sql: string): Promise<{ getRowObjects(): Record<string, unknown>[] }>;
  createAppender(table: string): Promise<Appender>;
}

/** An in-memory database with these tables. */
export async function openDuckDb(tables: Readonly<Record<string, Columns>>): Promise<DuckConnection> {
  const { DuckDBConnection } = await loadPeer<{ DuckDBConnection: { create(): Promise<DuckConnection> } }>(
    '@duckdb/node-api',
  );
  const connection = await DuckDBConnection.create();
  for (const [name, columns] of Object.entries(tables)) {
    const typeOf = (values: Columns[string]): string =>
      values instanceof Int32Array ? 'INTEGER' : typeof values[0] === 'string' ? 'VARCHAR' : 'DOUBLE';
    await connection.run(
      `CREATE TABLE ${name} (${Object.entries(columns)
        .map(([column, values]) => `"${column}" ${typeOf(values)}`)
        .join(', ')})`,
    );
    const appender = await connection.createAppender(name);
    const arrays = Object.values(columns);
    for (let row = 0; row < arrays[0].length; row++) {
      for (const values of arrays) {
        const value = values[row];
        if (value === null) appender.appendNull();
        else if (typeof value === 'string') appender.appendVarchar(value);
        else if (values instanceof Int32Array) appender.appendInteger(value);
        else appender.appendDouble(value);
      }
      appender.endRow();
    }
    appender.closeSync();
  }
  return connection;
}

/** Runs SQL over the table `trades` and any others given. */
export async function staticDuckDb(
  sql: string,
  answer: (rows: Record<string, unknown>[]) => number[],
  others: Record<string, Columns> = {},
): Promise<Trial> {
  const connection = await openDuckDb({ trades: new TradeFeed().loaded(), ...others });
  return querying(async () => (await connection.runAndReadAll(sql)).getRowObjects(), answer);
}
