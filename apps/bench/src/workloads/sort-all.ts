import { querying, readWhole, staticTickframe } from '../contenders/static.js';
import { asFastAs, type Workload } from '../harness/workload.js';
import { loadArquero } from '../peers/arquero.js';
import { columnsOf, openDuckDb } from '../peers/duckdb.js';
import { loadPolars } from '../peers/polars.js';
import { TradeFeed } from '../trades.js';

const COLUMNS = ['Id', 'Price'] as const;

/**
 * Two checksums: of the price at every position, and of which id has which price. Engines order ties differently, and
 * neither checksum depends on that.
 */
function answer(column: (name: (typeof COLUMNS)[number]) => ArrayLike<unknown>): number[] {
  const [ids, prices] = COLUMNS.map(column);
  let [order, pairing] = [0, 0];
  for (let i = 0; i < ids.length; i++) {
    const cents = Math.round(100 * Number(prices[i]));
    order = (Math.imul(order, 31) + cents) | 0;
    pairing = (pairing + Math.imul(Number(ids[i]), cents)) | 0;
  }
  return [ids.length, order, pairing];
}

// A read of only some rows would let an engine select them, and leave the rest unordered.
export default {
  summary: 'static; a full ordering by Price, with the Id and Price of every row written out in that order',
  contenders: {
    tickframe: () =>
      staticTickframe(
        (t) => readWhole(t.sort('Price').select(COLUMNS)),
        (chunks) => answer((name) => chunks[name].toArray()),
      ),
    async duckdb() {
      const connection = await openDuckDb({ trades: new TradeFeed().loaded() });
      return querying(
        () => connection.run('SELECT Id, Price FROM trades ORDER BY Price NULLS FIRST'),
        (result) => columnsOf(result).then((columns) => answer((name) => columns[name])),
      );
    },
    async polars() {
      const trades = (await loadPolars()).DataFrame(new TradeFeed().loaded());
      return querying(
        () => trades.lazy().sort('Price').select(COLUMNS).collectSync(),
        (sorted) => answer((name) => sorted.getColumn(name).toArray()),
      );
    },
    async arquero() {
      const trades = (await loadArquero()).table(new TradeFeed().loaded());
      return querying(
        () => trades.select(COLUMNS).orderby('Price').reify(),
        (sorted) => answer((name) => sorted.array(name)),
      );
    },
  },
  goals: [asFastAs(['duckdb', 'polars', 'arquero'])],
} satisfies Workload;
