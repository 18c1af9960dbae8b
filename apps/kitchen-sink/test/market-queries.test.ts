import { expect, test } from 'vitest';
import * as queries from '../src/queries/market.js';
import { createMarket } from '../src/worker/market-feed.js';

const market = createMarket();
const live = Object.fromEntries(Object.entries(queries).map(([name, query]) => [name, query(market)]));
const seen = { edits: 0, cancels: 0 };
market.trades.subscribe(({ modified, removed }) => {
  seen.edits += modified.size;
  seen.cancels += removed.size;
});
for (let cycle = 0; cycle < 8; cycle++) {
  market.feed(5000);
  market.graph.tick();
}

const trades = market.trades.toRows();
const sum = (rows, valueOf) => rows.reduce((total, row) => total + valueOf(row), 0);
const volumeOf = (rows) => sum(rows, ({ Size }) => Size);
const everyRowOf = (hierarchy, nodes) =>
  hierarchy.snapshot({ expansions: nodes.map((node) => ({ node, action: 'expandAll' })) }).rows;

test('the feed edits and cancels trades', () => {
  expect(seen.edits).toBeGreaterThan(100);
  expect(seen.cancels).toBeGreaterThan(100);
});

test('the rollup equals sums over the trades', () => {
  const rows = everyRowOf(live.rollup, [[]]);
  expect(rows.length).toBeGreaterThan(150);
  for (const { node, values } of rows) {
    const own = trades.filter((trade) => node.every((key, i) => trade[['Sector', 'Sym', 'Venue'][i]] === key));
    expect(values).toMatchObject({ Trades: own.length, Volume: volumeOf(own) });
    expect(values.VWAP).toBeCloseTo(sum(own, ({ Price, Size }) => Price * Size) / volumeOf(own), 6);
  }
});

test('the top ten are the largest of the last 20,000 trades', () => {
  const volumes = new Map();
  for (const { Sym, Size } of trades.slice(-20_000)) volumes.set(Sym, (volumes.get(Sym) ?? 0) + Size);
  expect(live.top.toColumns().Volume).toEqual([...volumes.values()].sort((a, b) => b - a).slice(0, 10));
});

test('each trade has the last quote at or before it', () => {
  const quotes = market.quotes.toRows();
  const expected = trades.slice(-500).map(({ Time, Sym, Price }) => {
    const { Bid, Ask } = quotes.findLast((quote) => quote.Sym === Sym && quote.Time.getTime() <= Time.getTime());
    const middle = (Bid + Ask) / 2;
    return { Time, Sym, Price, Bid, Ask, Slip: expect.closeTo((10_000 * (Price - middle)) / middle, 6) };
  });
  expect(live.joined.toRows()).toEqual(expected.reverse());
});

test('the regions of the tree add up to all the trades', () => {
  const regions = live.tree.snapshot().rows.map(({ values }) => values);
  expect(regions.map(({ Account }) => Account).sort()).toEqual(['Americas', 'Asia', 'Europe']);
  expect(sum(regions, ({ Volume }) => Volume)).toBe(volumeOf(trades));
  expect(everyRowOf(live.tree, ['Americas', 'Asia', 'Europe'])).toHaveLength(3 + 6 + 18);
});

test('the band is two deviations either side of the mean', () => {
  const rows = live.series.toRows({ start: live.series.size - 4000 });
  const mean = sum(rows, ({ Level }) => Level) / 4000;
  const deviation = Math.sqrt(sum(rows, ({ Level }) => (Level - mean) ** 2) / 3999);
  expect(rows.at(-1).Low).toBeCloseTo(mean - 2 * deviation, 6);
  expect(rows.at(-1).High).toBeCloseTo(mean + 2 * deviation, 6);
});
