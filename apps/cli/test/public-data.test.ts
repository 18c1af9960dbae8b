import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { run } from './running.js';

const DATA = new URL('../../../node_modules/vega-datasets/data/', import.meta.url);
/** Sums of floats may be taken in another order. */
const near = (value) => expect.closeTo(value, 9);

// The rows are DuckDB 1.5.6's answers to the same queries in SQL. It was given the Arrow file as apache-arrow reads it.
it.each([
  {
    name: 'flights-3m.parquet',
    flags: { where: 'delay > 15', by: 'origin', agg: 'N=count(), sum(delay), avg(distance), max(date)' },
    rows: [
      ['ORD', 41079, 2298634, near(776.1442342802892), '2001-06-30T23:54:00.000Z'],
      ['DFW', 34012, 1717405, near(761.1819063859814), '2001-07-01T00:00:00.000Z'],
      ['ATL', 28624, 1359729, near(727.2554150363331), '2001-07-01T00:00:00.000Z'],
    ],
  },
  {
    name: 'flights-200k.arrow',
    flags: {
      where: 'distance >= 500',
      update: 'Hour=floor(time)',
      by: 'Hour',
      agg: 'N=count(), sum(delay), median(distance)',
    },
    rows: [
      [8, 7714, 13307, 1009],
      [7, 7569, 212, 986],
      [17, 7348, 62461, 928],
    ],
  },
  {
    name: 'movies.json',
    flags: {
      where: '`Production Budget` >= 1000000',
      by: 'Major Genre',
      agg: 'count(), N=sum(Worldwide Gross), avg(IMDB Rating), countDistinct(Director)',
    },
    rows: [
      ['Adventure', 271, 66040744534, near(6.348192771084341), 110],
      ['Action', 415, 60329545773, near(6.109793814432992), 155],
      ['Comedy', 646, 50055997435, near(5.834098360655734), 180],
    ],
  },
  {
    name: 'zipcodes.csv',
    flags: { where: 'longitude > -80', by: 'state', agg: 'N=count(), min(zip_code), max(latitude), std(longitude)' },
    rows: [
      ['NY', 2232, '00501', 44.980232, near(1.7737376452977005)],
      ['PA', 1909, '15006', 42.176845, near(1.6267753482996583)],
      ['VA', 1071, '20101', 39.296066, near(1.1458353782818849)],
    ],
  },
])('agrees with DuckDB on $name', { timeout: 120_000 }, async ({ name, flags, rows }) => {
  const args = Object.entries({ ...flags, sort: 'N:desc', head: '3', format: 'json' });
  const { out } = await run([
    'query',
    fileURLToPath(new URL(name, DATA)),
    ...args.flatMap(([flag, value]) => [`--${flag}`, value]),
  ]);
  expect(JSON.parse(out).map(Object.values)).toEqual(rows);
});
