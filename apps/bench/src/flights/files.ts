import { fileURLToPath } from 'node:url';

const pathOf = (name: string): string =>
  fileURLToPath(new URL(`../../node_modules/vega-datasets/data/${name}`, import.meta.url));

/** Three million US flights of 2001, in order of time. Data: Bureau of Transportation Statistics, via vega-datasets. */
export const FLIGHTS_FILE = pathOf('flights-3m.parquet');

/** US airports. Data: Federal Aviation Administration, via vega-datasets. */
export const AIRPORTS_FILE = pathOf('airports.csv');
