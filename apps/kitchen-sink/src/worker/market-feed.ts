import { blinkTable, inputTable, table, UpdateGraph } from 'tickframe';

const SECTORS = {
  Technology: ['ACME', 'BYTE', 'CLDR', 'GRID', 'NODE', 'QBIT'],
  Finance: ['BOND', 'CRED', 'LEDG', 'MINT', 'VALT'],
  Energy: ['FUSE', 'GALE', 'SOLR', 'TIDE', 'VOLT'],
  Health: ['CURE', 'GENE', 'HALE', 'PULS'],
  Industry: ['BOLT', 'COGS', 'FORG', 'RIVT'],
  Retail: ['CART', 'DELI', 'MALL', 'TILL'],
  Transport: ['DOCK', 'RAIL', 'WING'],
  Media: ['ECHO', 'INKS', 'REEL'],
};
const STOCKS = Object.entries(SECTORS).flatMap(([sector, syms]) => syms.map((sym) => ({ sector, sym })));
const VENUES = ['Atlas', 'Beacon', 'Cobalt', 'Delta'];
const BOOKS = ['Americas', 'Europe', 'Asia'].flatMap((region) =>
  ['Cash', 'Program'].flatMap((desk) =>
    [1, 2, 3].map((n) => [region, `${region} ${desk}`, `${region.slice(0, 2).toUpperCase()}-${desk[0]}${n}`]),
  ),
);
/** A row for each book and each account that it counts towards: itself, its desk and its region. */
const OWNERS = BOOKS.flatMap((path) =>
  path.map((Account, i) => ({ Book: path[2], Account, Parent: i === 0 ? null : path[i - 1] })),
);

/** The market's clock follows the rows, so 10,000 a second is real time. */
const MILLIS_PER_ROW = 0.1;
const ROWS_PER_INDEX_TICK = 50;
/** After this many rows the next symbol becomes the busiest. */
const ROWS_PER_FAVOURITE = 60_000;
const HISTORY_TICKS = 120_000;
/** Edits and cancels fall on trades this recent. */
const OPEN_TRADES = 4096;

/** Favours the front of the list, so that some groups are much busier than others. */
function skewed(length: number): number {
  const draw = Math.random();
  return Math.floor(draw * Math.sqrt(draw) * length);
}

const wobble = (size: number): number => 1 + (Math.random() - 0.5) * size;
const cents = (price: number): number => Math.round(price * 100) / 100;

export type Market = ReturnType<typeof createMarket>;

/** A made-up exchange. Of its rows 71% are new trades, 5% edits, 2% cancels, 20% quotes and 2% index levels. */
export function createMarket() {
  const graph = new UpdateGraph({ manual: true });
  const trades = inputTable(
    {
      Id: 'float64!',
      Time: 'timestamp',
      Sector: 'string',
      Sym: 'string',
      Venue: 'string',
      Book: 'string',
      Price: 'float64',
      Size: 'int32',
    },
    { keys: ['Id'], keep: { rows: 200_000 }, graph },
  );
  const quotes = inputTable(
    { Time: 'timestamp!', Sym: 'string!', Bid: 'float64!', Ask: 'float64!' },
    { keep: { rows: 20_000 }, graph },
  );
  const index = blinkTable({ Time: 'timestamp!', Level: 'float64!' }, { graph });

  const prices = STOCKS.map(() => 20 + 180 * Math.random());
  /** The ids that may still be edited or cancelled, at `Id % OPEN_TRADES`. */
  const open: (number | undefined)[] = [];
  let [nextId, level, rowsFed] = [0, 1000, 0];
  const start = Date.now();

  function indexTick(Time: number) {
    return { Time, Level: (level *= wobble(0.0001)) };
  }

  function feed(count: number): void {
    const added = [];
    const edited = [];
    const cancelled = [];
    const quoted = [];
    const levels = [];
    for (const end = rowsFed + count; rowsFed < end; rowsFed++) {
      const Time = start + Math.floor(rowsFed * MILLIS_PER_ROW);
      const stock = (skewed(STOCKS.length) + Math.floor(rowsFed / ROWS_PER_FAVOURITE)) % STOCKS.length;
      const { sector: Sector, sym: Sym } = STOCKS[stock];
      const Size = 10 * (1 + skewed(50));
      const slot = Math.floor(Math.random() * OPEN_TRADES);
      const earlier = open[slot];
      const kind = Math.random() * 98;
      if (rowsFed % ROWS_PER_INDEX_TICK === 0) {
        levels.push(indexTick(Time));
      } else if (kind < 20) {
        const mid = (prices[stock] *= wobble(0.0006));
        quoted.push({ Time, Sym, Bid: cents(mid * 0.9996), Ask: cents(mid * 1.0004) });
      } else if (kind < 25 && earlier !== undefined) {
        edited.push({ Id: earlier, Size });
      } else if (kind < 27 && earlier !== undefined) {
        cancelled.push({ Id: earlier });
        open[slot] = undefined;
      } else {
        const [Venue, Book] = [VENUES[skewed(VENUES.length)], BOOKS[skewed(BOOKS.length)][2]];
        const Price = cents(prices[stock] * wobble(0.0012));
        open[nextId % OPEN_TRADES] = nextId;
        added.push({ Id: nextId++, Time, Sector, Sym, Venue, Book, Price, Size });
      }
    }
    trades.add(added);
    trades.add(edited);
    trades.remove(cancelled);
    quotes.add(quoted);
    index.add(levels);
  }

  const tickMillis = MILLIS_PER_ROW * ROWS_PER_INDEX_TICK;
  index.add(Array.from({ length: HISTORY_TICKS }, (_, i) => indexTick(start - (HISTORY_TICKS - i) * tickMillis)));
  return {
    graph,
    trades,
    quotes,
    index,
    owners: table(OWNERS),
    feed,
    rowsFed: () => rowsFed,
    isFinished: () => false,
  };
}
