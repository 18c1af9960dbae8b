import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { agg } from 'tickframe';
import { readTable } from 'tickframe/node';
import { asFastAs, type Trial, type Workload } from '../harness/workload.js';
import { type Arquero, type ArqueroTable, loadArquero } from '../peers/arquero.js';
import { openDuckDb, sqlText } from '../peers/duckdb.js';
import { loadPolars, type Polars, type PolarsFrame } from '../peers/polars.js';
import { ROWS, totalsOf, TradeFeed } from '../trades.js';

const NUMBERS = ['Id', 'Price', 'Size', 'Time'];
const answerOf = (groups: object[]): number[] => totalsOf(groups, NUMBERS);

/** The path of a file of the trades, which lasts as long as the process. */
function tradesFile(): string {
  const folder = mkdtempSync(join(tmpdir(), 'tickframe-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  const { Id, Sym, Exch, Price, Size, Time } = new TradeFeed().columns();
  const lines = Array.from(
    { length: ROWS },
    (_, i) => `${Id[i]},${Sym[i]},${Exch[i]},${Price[i]},${Size[i]},${Time[i]}\n`,
  );
  writeFileSync(join(folder, 'trades.csv'), `Id,Sym,Exch,Price,Size,Time\n${lines.join('')}`);
  return join(folder, 'trades.csv');
}

/** The previous result is freed before each run, as DuckDB's table is dropped. */
function loading<Result>(load: () => Result | Promise<Result>, answer: (result: Result) => number[]): Trial {
  let latest: Result | undefined;
  return {
    prepare() {
      latest = undefined;
      globalThis.gc?.();
    },
    run: async () => void (latest = await load()),
    answer: () => answer(latest!),
  };
}

// Each contender loads every column into memory. The answer, which is not timed, sums the numbers by both texts.
export default {
  summary: 'static; read a CSV file of the trades, types inferred',
  contenders: {
    tickframe() {
      const path = tradesFile();
      const sums = NUMBERS.map((name) => [name, agg.sum(name)] as const);
      return loading(
        () => readTable(path),
        (trades) => answerOf(trades.aggBy(sums, ['Sym', 'Exch']).toRows()),
      );
    },
    async duckdb() {
      const [path, connection] = [tradesFile(), await openDuckDb({})];
      const sums = `SELECT ${NUMBERS.map((name) => `sum(${name})::DOUBLE AS ${name}`).join()} FROM trades GROUP BY Sym, Exch`;
      return {
        prepare: () => connection.run('DROP TABLE IF EXISTS trades'),
        run: () => connection.run(`CREATE TABLE trades AS FROM read_csv(${sqlText(path)})`),
        answer: async () => answerOf((await connection.runAndReadAll(sums)).getRowObjects()),
      };
    },
    async polars() {
      const [path, pl] = [tradesFile(), (await loadPolars()) as Polars & { readCSV(path: string): PolarsFrame }];
      const sums = NUMBERS.map((name) => pl.col(name).cast(pl.Float64).sum());
      return loading(
        () => pl.readCSV(path),
        (trades) =>
          answerOf(
            trades
              .lazy()
              .groupBy(['Sym', 'Exch'])
              .agg(...sums)
              .collectSync()
              .toRecords(),
          ),
      );
    },
    async arquero() {
      const [path, aq] = [tradesFile(), (await loadArquero()) as Arquero & { fromCSV(text: string): ArqueroTable }];
      const sums = Object.fromEntries(NUMBERS.map((name) => [name, `op.sum(d.${name})`]));
      return loading(
        () => aq.fromCSV(readFileSync(path, 'utf8')),
        (trades) => answerOf(trades.groupby(['Sym', 'Exch']).rollup(sums).objects()),
      );
    },
  },
  goals: [asFastAs(['duckdb', 'polars', 'arquero'])],
} satisfies Workload;
