import { readTable } from 'tickframe/node';
import { FLIGHTS_FILE } from '../flights/files.js';

/** Three million US flights of 2001. Data: Bureau of Transportation Statistics, via vega-datasets. */
export async function loadFlights(): Promise<{ origin: string[]; distance: number[]; delay: number[] }> {
  const schema = { origin: 'string!', distance: 'float64!', delay: 'float64!' } as const;
  using flights = await readTable(FLIGHTS_FILE, { schema });
  return flights.toColumns({ columns: ['origin', 'distance', 'delay'] });
}
