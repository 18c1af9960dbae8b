import source from '../../queries/flights.ts?raw';
import { dayAndTime, tenths } from '../format.js';
import type { GridColumn } from '../grid/columns.js';
import { FeedBoard } from './feed-board.js';
import type { Panels } from './feed-panels.js';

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

const PANELS: Panels = {
  source,
  initialSort: { name: 'Flights', direction: 'desc' },
  rollup: {
    hint: 'Flights by state, origin and destination',
    columns: ROLLUP,
    keys: ['state', 'origin', 'destination'],
    example: 'distance > 1000 && hour(date) < 12',
  },
  series: {
    title: 'Delay',
    hint: 'The mean of the last 500 flights, at every flight',
    x: 'date',
    y: 'Delay',
    band: 'Range of the last 20,000',
    formatTime: dayAndTime,
  },
  top: { hint: 'Late flights in the last 50,000', label: 'origin', value: 'Late' },
  list: { title: 'Long delays', hint: 'The latest of two hours or more', name: 'latest', columns: LATEST },
  tree: { title: 'Hubs', hint: 'Airports under the busier one that they fly to most', columns: TREE },
};

export function Flights() {
  return (
    <FeedBoard
      feed="flights"
      loading="Reading three million flights from a Parquet file"
      credit="Flights: U.S. Bureau of Transportation Statistics. Airports: Federal Aviation Administration. Both come from vega-datasets. Delays are in minutes, and a flight is late from 15."
      panels={PANELS}
    />
  );
}
