import { liveTickframe } from '../contenders/live.js';
import { totalAndMean } from '../contenders/rolling.js';
import { within, type Workload } from '../harness/workload.js';

// By Exch, whose keys have rows enough to fill the long window.
const withWindow = (rows: number) => () =>
  liveTickframe({ kind: 'appends', size: 1000 }, (trades) => totalAndMean(trades, 'Exch', rows), null);

export default {
  summary: '1,000 appends; cumSum and avg by Exch, over 10 rows and over 10,000',
  contenders: { 'window-10': withWindow(10), 'window-10000': withWindow(10_000) },
  goals: [within(2, 'window-10', 'window-10000')],
} satisfies Workload;
