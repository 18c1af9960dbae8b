import source from '../../queries/flights.ts?raw';
import { Chart } from '../chart/chart.js';
import { dayAndTime, tenths } from '../format.js';
import type { GridColumn } from '../grid/columns.js';
import { TableGrid } from '../grid/table-grid.js';
import { TreeGrid } from '../grid/tree-grid.js';
import { declarationOf } from '../panels/code.js';
import { Panel } from '../panels/panel.js';
import { Ranking } from '../panels/ranking.js';
import { FeedBoard } from './feed-board.js';

const ROLLUP: GridColumn[] = [
  { name: 'state', label: 'State', isText: true, width: 108 },
  { name: 'Flights', width: 84 },
  { name: 'OnTime', label: 'On time, %', format: tenths, width: 92 },
  { name: 'Delay', label: 'Mean delay', format: tenths, width: 94, isOptional: true },
  { name: 'Worst', width: 64, isOptional: true },
];
const LATEST: GridColumn[] = [
  { name: 'date', label: 'Date', isText: true, format: dayAndTime, width: 140 },
  { name: 'origin', label: 'From', isText: true, width: 52 },
  { name: 'destination', label: 'To', isText: true, width: 48 },
  { name: 'distance', label: 'Miles', width: 54, isOptional: true },
  { name: 'delay', label: 'Delay', width: 58 },
];
const TREE: GridColumn[] = [
  { name: 'origin', label: 'Airport', isText: true, width: 160 },
  { name: 'Flights', width: 98 },
];
const BUSIEST = { name: 'Flights', direction: 'desc' } as const;

const query = (name: string) => declarationOf(source, name);

export function Flights() {
  return (
    <FeedBoard
      feed="flights"
      loading="Reading three million flights from a Parquet file"
      credit="Flights: U.S. Bureau of Transportation Statistics. Airports: Federal Aviation Administration. Both come from vega-datasets. Delays are in minutes, and a flight is late from 15."
    >
      {(client) => (
        <>
          <Panel title="Rollup" hint="Flights by state, origin and destination" query={query('rollup')} span={5}>
            <TreeGrid
              client={client}
              name="rollup"
              label="rollup"
              columns={ROLLUP}
              keys={['state', 'origin', 'destination']}
              initialSort={BUSIEST}
              example="distance > 1000 && hour(date) < 12"
            />
          </Panel>
          <Panel
            title="Delay"
            hint="The mean of the last 500 flights, at every flight"
            query={query('series')}
            span={7}
          >
            <Chart
              client={client}
              name="series"
              x="date"
              y="Delay"
              band="Range of the last 20,000"
              formatTime={dayAndTime}
            />
          </Panel>
          <Panel title="Top ten" hint="Late flights in the last 50,000" query={query('top')} isShort span={3}>
            <Ranking client={client} name="top" label="origin" value="Late" />
          </Panel>
          <Panel title="Long delays" hint="The latest of two hours or more" query={query('latest')} isShort span={5}>
            <TableGrid client={client} name="latest" label="long delays" columns={LATEST} />
          </Panel>
          <Panel
            title="Hubs"
            hint="Airports under the busier one that they fly to most"
            query={query('tree')}
            isShort
            span={4}
          >
            <TreeGrid client={client} name="tree" label="hubs" columns={TREE} initialSort={BUSIEST} isOpen />
          </Panel>
        </>
      )}
    </FeedBoard>
  );
}
