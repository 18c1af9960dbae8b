import { agg, op, table, type Table } from 'tickframe';
import type { Query } from '../suites/attempts.js';

/** `flights` has date, delay, distance, origin and destination. `airports` has iata, name, city and state, among others. */
export type FlightTables = Readonly<Record<'flights' | 'airports', Table>>;

const ROUTE = ['origin', 'destination'];
const COUNT_AND_MEAN = { flights: agg.count(), mean: agg.avg('delay') };
const percentile = (p: number) => agg.percentile('delay', p, { method: 'linear' });

// Verbs keep the order of the file among ties. Where that decides the answer, the SQL says the same with `rowid`.
export const QUESTIONS: Readonly<Record<string, Query<FlightTables>>> = {
  meanByOrigin: {
    sql: 'SELECT origin, count(*) AS flights, avg(delay) AS mean, stddev(delay) AS spread FROM flights GROUP BY origin',
    verbs: ({ flights }) => flights.aggBy({ ...COUNT_AND_MEAN, spread: agg.std('delay') }, ['origin']),
  },
  medianByRoute: {
    sql: 'SELECT origin, destination, median(delay) AS median FROM flights GROUP BY origin, destination',
    verbs: ({ flights }) => flights.aggBy({ median: agg.median('delay') }, ROUTE),
  },
  tailsByMonth: {
    sql: `SELECT month, tails[1] AS p90, tails[2] AS p99
      FROM (SELECT month(date) AS month, quantile_cont(delay, [0.9, 0.99]) AS tails FROM flights GROUP BY ALL)`,
    verbs: ({ flights }) =>
      flights.update({ month: 'month(date)' }).aggBy({ p90: percentile(0.9), p99: percentile(0.99) }, ['month']),
  },
  meanByWeekHour: {
    sql: `SELECT isodow(date) AS weekday, hour(date) AS hour, count(*) AS flights, avg(delay) AS mean
      FROM flights GROUP BY ALL`,
    verbs: ({ flights }) =>
      flights.update({ weekday: 'weekday(date)', hour: 'hour(date)' }).aggBy(COUNT_AND_MEAN, ['weekday', 'hour']),
  },
  lateShare: {
    sql: `SELECT origin, destination, count(*) FILTER (delay > 15) / count(*) AS share
      FROM flights GROUP BY origin, destination HAVING count(*) >= 1000`,
    verbs: ({ flights }) =>
      flights
        .aggBy({ flights: agg.count(), late: agg.countWhere('delay > 15') }, ROUTE)
        .where('flights >= 1000')
        .update({ share: 'late / flights' })
        .select([...ROUTE, 'share']),
  },
  byDistance: {
    sql: 'SELECT floor(distance / 250) * 250 AS band, count(*) AS flights, avg(delay) AS mean FROM flights GROUP BY band',
    verbs: ({ flights }) => flights.update({ band: 'floor(distance / 250) * 250' }).aggBy(COUNT_AND_MEAN, ['band']),
  },
  destinations: {
    sql: 'SELECT origin, count(DISTINCT destination) AS destinations FROM flights GROUP BY origin',
    verbs: ({ flights }) => flights.aggBy({ destinations: agg.countDistinct('destination') }, ['origin']),
  },
  routes: {
    sql: 'SELECT DISTINCT origin, destination, distance FROM flights',
    verbs: ({ flights }) => flights.selectDistinct([...ROUTE, 'distance']),
  },
  lateLongHauls: {
    sql: "FROM flights WHERE distance > 1500 AND delay > 60 AND origin IN ('JFK', 'LGA', 'EWR')",
    verbs: ({ flights }) => flights.where("distance > 1500 && delay > 60 && origin in ['JFK', 'LGA', 'EWR']"),
  },
  worst50: {
    sql: 'FROM flights ORDER BY delay DESC, rowid LIMIT 50',
    verbs: ({ flights }) => flights.sort({ delay: 'desc' }).head(50),
  },
  worst3ByOrigin: {
    // DuckDB is several times as fast at this with one sort key as with two.
    sql: 'FROM flights QUALIFY row_number() OVER (PARTITION BY origin ORDER BY delay * 10000000 - rowid DESC) <= 3',
    verbs: ({ flights }) => flights.sort({ delay: 'desc' }).headBy(3, ['origin']),
  },
  lastByRoute: {
    sql: 'FROM flights WHERE rowid IN (SELECT max(rowid) FROM flights GROUP BY origin, destination)',
    verbs: ({ flights }) => flights.lastBy(ROUTE),
  },
  meanByState: {
    sql: 'SELECT state, count(*) AS flights, avg(delay) AS mean FROM flights JOIN airports ON origin = iata GROUP BY state',
    verbs: ({ flights, airports }) =>
      flights.join(airports, { on: { origin: 'iata' }, columns: ['state'] }).aggBy(COUNT_AND_MEAN, ['state']),
  },
  stateToState: {
    sql: `SELECT a.state AS fromState, b.state AS toState, count(*) AS flights, sum(distance) AS miles
      FROM flights LEFT JOIN airports a ON origin = a.iata LEFT JOIN airports b ON destination = b.iata GROUP BY ALL`,
    verbs: ({ flights, airports }) =>
      flights
        .naturalJoin(airports, { on: { origin: 'iata' }, columns: { fromState: 'state' } })
        .naturalJoin(airports, { on: { destination: 'iata' }, columns: { toState: 'state' } })
        .aggBy({ flights: agg.count(), miles: agg.sum('distance') }, ['fromState', 'toState']),
  },
  fromBusiest: {
    sql: `SELECT destination, count(*) AS flights, avg(delay) AS mean FROM flights
      WHERE origin IN (SELECT origin FROM flights GROUP BY origin ORDER BY count(*) DESC LIMIT 10) GROUP BY destination`,
    verbs({ flights }) {
      const busiest = flights.aggBy({ flights: agg.count() }, ['origin']).sort({ flights: 'desc' }).head(10);
      return flights.whereIn(busiest, ['origin']).aggBy(COUNT_AND_MEAN, ['destination']);
    },
  },
  nameSearch: {
    sql: `SELECT name, count(*) AS flights, avg(delay) AS mean FROM flights JOIN airports ON destination = iata
      WHERE contains(lower(name), 'regional') GROUP BY name`,
    verbs: ({ flights, airports }) =>
      flights
        .join(airports, { on: { destination: 'iata' }, columns: ['name'] })
        .where("contains(lower(name), 'regional')")
        .aggBy(COUNT_AND_MEAN, ['name']),
  },
  rollup: {
    sql: 'SELECT origin, destination, count(*) AS flights, avg(delay) AS mean FROM flights GROUP BY ROLLUP (origin, destination)',
    verbs({ flights }) {
      const expansions = [{ node: null, action: 'expandAll' }] as const;
      return table(flights.rollup(COUNT_AND_MEAN, ROUTE).snapshotColumns({ expansions }).values);
    },
  },
  dailyByOrigin: {
    sql: `SELECT origin, time_bucket(INTERVAL 1 DAY, date) AS day, count(*) AS flights, avg(delay) AS mean
      FROM flights GROUP BY ALL`,
    verbs: ({ flights }) => flights.update({ day: "bin(date, '1d')" }).aggBy(COUNT_AND_MEAN, ['origin', 'day']),
  },
  runningDelay: {
    sql: `SELECT origin, date, sum(delay) OVER (PARTITION BY origin ORDER BY rowid ROWS UNBOUNDED PRECEDING) AS total
      FROM flights`,
    verbs: ({ flights }) =>
      flights.updateBy({ total: op.cumSum('delay') }, ['origin']).select(['origin', 'date', 'total']),
  },
  rollingDelay: {
    sql: `SELECT origin, date, avg(delay) OVER (PARTITION BY origin ORDER BY date RANGE INTERVAL 3 HOUR PRECEDING) AS recent
      FROM flights`,
    verbs: ({ flights }) =>
      flights
        .updateBy({ recent: op.rollingAvg('delay', { time: 'date', before: '3h' }) }, ['origin'])
        .select(['origin', 'date', 'recent']),
  },
};
