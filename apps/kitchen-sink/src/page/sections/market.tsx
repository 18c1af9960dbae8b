import source from '../../queries/market.ts?raw';
import { Chart } from '../chart/chart.js';
import { clockTime, compact, hundredths, tenths } from '../format.js';
import type { GridColumn } from '../grid/columns.js';
import { TableGrid } from '../grid/table-grid.js';
import { TreeGrid } from '../grid/tree-grid.js';
import { declarationOf } from '../panels/code.js';
import { Panel } from '../panels/panel.js';
import { Ranking } from '../panels/ranking.js';
import { FeedBoard } from './feed-board.js';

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
const BUSIEST = { name: 'Volume', direction: 'desc' } as const;

const query = (name: string) => declarationOf(source, name);

export function Market() {
  return (
    <FeedBoard
      feed="market"
      loading="Opening the market"
      credit="A generated feed of trades, edits, cancels and quotes. Its symbols, venues and prices are made up. Times are in UTC."
    >
      {(client) => (
        <>
          <Panel
            title="Rollup"
            hint="The last 200,000 trades by sector, symbol and venue"
            query={query('rollup')}
            span={5}
          >
            <TreeGrid
              client={client}
              name="rollup"
              label="rollup"
              columns={ROLLUP}
              keys={['Sector', 'Sym', 'Venue']}
              initialSort={BUSIEST}
              example="Size >= 200 && Venue == 'Atlas'"
            />
          </Panel>
          <Panel title="Market index" hint="Downsampled to the width of the chart" query={query('series')} span={7}>
            <Chart client={client} name="series" x="Time" y="Level" band="Rolling mean ± 2σ" formatTime={clockTime} />
          </Panel>
          <Panel title="Top ten" hint="Volume in the last 20,000 trades" query={query('top')} span={3} isShort>
            <Ranking client={client} name="top" label="Sym" value="Volume" />
          </Panel>
          <Panel
            title="Trades and quotes"
            hint="Each trade, joined as-of to its quote"
            query={query('joined')}
            isShort
            span={5}
          >
            <TableGrid client={client} name="joined" label="trades and quotes" columns={JOINED} />
          </Panel>
          <Panel
            title="Accounts"
            hint="A parent-and-child tree of regions, desks and books"
            query={query('tree')}
            isShort
            span={4}
          >
            <TreeGrid client={client} name="tree" label="accounts" columns={TREE} initialSort={BUSIEST} isOpen />
          </Panel>
        </>
      )}
    </FeedBoard>
  );
}
