import source from '../../queries/market.ts?raw';
import { clockTime, compact, hundredths, tenths } from '../format.js';
import type { GridColumn } from '../grid/columns.js';
import { FeedBoard } from './feed-board.js';
import type { Panels } from './feed-panels.js';

const ROLLUP: GridColumn[] = [
  { name: 'Sector', isText: true, width: 122 },
  { name: 'Trades', width: 70 },
  { name: 'Volume', width: 96 },
  { name: 'Turnover', format: compact, width: 80, isOptional: true },
  { name: 'VWAP', format: hundredths, width: 64, isOptional: true },
];
const JOINED: GridColumn[] = [
  { name: 'Time', isText: true, format: clockTime, width: 102 },
  { name: 'Sym', isText: true, width: 56 },
  ...['Price', 'Bid', 'Ask'].map((name) => ({ name, format: hundredths, width: 60 })),
  { name: 'Slip', label: 'Slip, bp', format: tenths, isSigned: true, width: 72, isOptional: true },
];
const TREE: GridColumn[] = [
  { name: 'Account', isText: true, width: 166 },
  { name: 'Trades', width: 70 },
  { name: 'Volume', width: 96 },
];

const PANELS: Panels = {
  source,
  initialSort: { name: 'Volume', direction: 'desc' },
  rollup: {
    hint: 'The last 200,000 trades by sector, symbol and venue',
    columns: ROLLUP,
    keys: ['Sector', 'Sym', 'Venue'],
    example: "Size >= 200 && Venue == 'Atlas'",
  },
  series: {
    title: 'Market index',
    hint: 'Downsampled to the width of the chart',
    x: 'Time',
    y: 'Level',
    band: 'Rolling mean ± 2σ',
    formatTime: clockTime,
  },
  top: { hint: 'Volume in the last 20,000 trades', label: 'Sym', value: 'Volume' },
  list: { title: 'Trades and quotes', hint: 'Each trade, joined as-of to its quote', name: 'joined', columns: JOINED },
  tree: { title: 'Accounts', hint: 'A parent-and-child tree of regions, desks and books', columns: TREE },
};

export function Market() {
  return (
    <FeedBoard
      feed="market"
      loading="Opening the market"
      credit="A generated feed of trades, edits, cancels and quotes. Its symbols, venues and prices are made up. Times are in UTC."
      panels={PANELS}
    />
  );
}
