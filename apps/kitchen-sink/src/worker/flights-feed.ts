import { readCsv, readParquet, replay, UpdateGraph } from 'tickframe';
import airportsUrl from 'vega-datasets/data/airports.csv?url';
import flightsUrl from 'vega-datasets/data/flights-3m.parquet?url';
import { download } from '../download.js';

const FLIGHT = {
  date: 'timestamp',
  delay: 'int32',
  distance: 'int32',
  origin: 'string',
  destination: 'string',
} as const;

export type Flights = Awaited<ReturnType<typeof loadFlights>>;

/** Replays the flights by their own times, on a clock that only `feed` moves. */
export async function loadFlights() {
  const airports = await readCsv(await download(airportsUrl), { schema: { iata: 'string', state: 'string' } });
  const all = await readParquet(await download(flightsUrl), { schema: FLIGHT });
  const timeOf = (position: number): number => all.toRows({ start: position, end: position + 1 })[0].date!.getTime();

  let due = 0;
  const graph = new UpdateGraph({ manual: true, now: () => timeOf(due) });
  const flights = replay(all, { time: 'date' }, { graph });
  return {
    graph,
    flights,
    airports,
    feed: (count: number) => void (due = Math.min(all.size - 1, due + count)),
    rowsFed: () => flights.size,
    isFinished: () => flights.size === all.size,
  };
}
