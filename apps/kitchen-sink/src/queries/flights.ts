// The page shows each of these, as written, behind its panel.
// So the lines of this folder are short.
import { agg, op } from 'tickframe';
import type { Flights } from '../worker/flights-feed.js';

export const rollup = ({ flights, airports }: Flights) =>
  flights
    .naturalJoin(airports, {
      on: { origin: 'iata' },
      columns: ['state'],
    })
    .rollup(
      {
        Flights: agg.count(),
        Late: agg.countWhere('delay >= 15'),
        Delay: agg.avg('delay'),
        Worst: agg.max('delay'),
      },
      ['state', 'origin', 'destination'],
      {
        derive: { OnTime: '100 * (1 - Late / Flights)' },
      },
    );

export const series = ({ flights }: Flights) =>
  flights
    .updateBy({ Delay: op.rollingAvg('delay', 500) })
    .updateBy({
      EMA: op.ema('Delay', { time: 'date', decay: '2d' }),
      Low: op.rollingMin('Delay', 20_000),
      High: op.rollingMax('Delay', 20_000),
    });

export const top = ({ flights }: Flights) =>
  flights
    .tail(50_000)
    .where('delay >= 15')
    .aggBy({ Late: agg.count() }, ['origin'])
    .sort({ Late: 'desc' })
    .head(10);

export const latest = ({ flights }: Flights) =>
  flights.where('delay >= 120').tail(500).reverse();

export const tree = ({ flights }: Flights) => {
  const airports = flights
    .aggBy({ Count: agg.count() }, [
      'origin',
      'destination',
    ])
    .aggBy(
      {
        Flights: agg.sum('Count'),
        Hub: agg.sortedLast('destination', 'Count'),
      },
      ['origin'],
    );
  return airports
    .naturalJoin(airports, {
      on: { Hub: 'origin' },
      columns: { HubFlights: 'Flights' },
    })
    .update({
      Parent: {
        type: 'string',
        compute: 'HubFlights > Flights ? Hub : null',
      },
    })
    .tree({ id: 'origin', parent: 'Parent' });
};
