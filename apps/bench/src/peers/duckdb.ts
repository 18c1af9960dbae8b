import { querying } from '../contenders/static.js';
import type { Trial } from '../harness/workload.js';
import { type Numbers, TradeFeed } from '../trades.js';
import { loadPeer } from './install.js';

type Columns = Readonly<Record<string, Numbers | readonly string[]>>;

type Value = number | bigint | string | null;

/** A decimal is text with two places, and a timestamp is epoch milliseconds. */
export interface TypedColumn {
  readonly type: keyof typeof TYPES;
  readonly values: ArrayLike<Value>;
}

export type TypedColumns = Readonly<Record<string, TypedColumn>>;

interface Appender {
  appendInteger(value: Value): void;
  appendBigInt(value: Value): void;
  appendDouble(value: Value): void;
  appendVarchar(value: Value): void;
  appendTimestamp(value: { micros: bigint }): void;
  appendNull(): void;
  endRow(): void;
  closeSync(): void;
}

/** All the rows of a query, still in DuckDB's memory. */
export interface DuckResult {
  columnNames(): string[];
  getColumnsJS(): Promise<unknown[][]>;
}

export interface DuckConnection {
  run(sql: string): Promise<DuckResult>;
  runAndReadAll(sql: string): Promise<{ getRowObjects(): Record<string, unknown>[] }>;
  createAppender(table: string): Promise<Appender>;
}

const TYPES = {
  int32: { sql: 'INTEGER', append: (to, value) => to.appendInteger(value) },
  int64: { sql: 'BIGINT', append: (to, value) => to.appendBigInt(value) },
  float64: { sql: 'DOUBLE', append: (to, value) => to.appendDouble(value) },
  decimal: { sql: 'DECIMAL(18, 2)', append: (to, value) => to.appendVarchar(value) },
  string: { sql: 'VARCHAR', append: (to, value) => to.appendVarchar(value) },
  timestamp: { sql: 'TIMESTAMP', append: (to, value) => to.appendTimestamp({ micros: BigInt(value!) * 1000n }) },
} satisfies Record<string, { sql: string; append(to: Appender, value: Value): void }>;

/** An in-memory database with these tables. */
export async function openDuckDb(tables: Readonly<Record<string, Columns>>): Promise<DuckConnection> {
  const { DuckDBConnection } = await loadPeer<{ DuckDBConnection: { create(): Promise<DuckConnection> } }>(
    '@duckdb/node-api',
  );
  const connection = await DuckDBConnection.create();
  const typed = (values: Columns[string]): TypedColumn => ({
    type: values instanceof Int32Array ? 'int32' : typeof values[0] === 'string' ? 'string' : 'float64',
    values,
  });
  for (const [name, columns] of Object.entries(tables)) {
    const entries = Object.entries(columns).map(([column, values]) => [column, typed(values)] as const);
    await createTable(connection, name, Object.fromEntries(entries));
  }
  return connection;
}

/** Replaces any table of that name. */
export async function createTable(connection: DuckConnection, name: string, columns: TypedColumns): Promise<void> {
  const definitions = Object.entries(columns).map(([column, { type }]) => `"${column}" ${TYPES[type].sql}`);
  await connection.run(`CREATE OR REPLACE TABLE ${name} (${definitions.join(', ')})`);
  const appender = await connection.createAppender(name);
  const sources = Object.values(columns).map(({ type, values }) => ({ append: TYPES[type].append, values }));
  for (let row = 0; row < sources[0].values.length; row++) {
    for (const { append, values } of sources) {
      if (values[row] === null) appender.appendNull();
      else append(appender, values[row]);
    }
    appender.endRow();
  }
  appender.closeSync();
}

/** The result as JavaScript values. */
export async function columnsOf(result: DuckResult): Promise<Record<string, unknown[]>> {
  const columns = await result.getColumnsJS();
  return Object.fromEntries(result.columnNames().map((name, i) => [name, columns[i] ?? []]));
}

/** Text as an SQL literal. */
export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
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
