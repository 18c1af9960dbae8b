import type { Chunk } from '@tickframe/chunk';
import { type RowOf, scope, table, type Table } from 'tickframe';
import type { Trial } from '../harness/workload.js';
import { SCHEMA, TradeFeed } from '../trades.js';

/** A trial whose answer is worked out from the result of its latest run. */
export function querying<Result>(
  run: () => Result | Promise<Result>,
  answer: (result: Result) => readonly number[] | Promise<readonly number[]>,
): Trial {
  let latest: Result;
  return {
    run() {
      const result = run();
      return result instanceof Promise ? result.then((value) => (latest = value)) : (latest = result);
    },
    answer: () => answer(latest),
  };
}

/** Copies every cell into new columns, so that nothing stays lazy. The native peers leave their results in that form. */
export function readWhole<Row extends object>(result: Table<Row>): Record<string, Chunk> {
  return Object.fromEntries(result.columns.map(({ name }) => [name, result.column(name).readAll(result.rowSet)]));
}

/** `query` must read its result. The tables that it makes are closed after each run. */
export function staticTickframe<Result>(
  query: (trades: Table<RowOf<typeof SCHEMA>>) => Result,
  answer: (result: Result) => readonly number[],
): Trial {
  const trades = table(new TradeFeed().loaded(), { schema: SCHEMA });
  return querying(() => {
    let result: Result | undefined;
    scope(() => void (result = query(trades)));
    return result!;
  }, answer);
}
