import { fileURLToPath } from 'node:url';
import { readTable } from 'tickframe/node';

const FILE = new URL('../../node_modules/vega-datasets/data/flights-3m.parquet', import.meta.url);

/** Three million US flights of 2001. Data: Bureau of Transportation Statistics, via vega-datasets. */
export async function loadFlights(): Promise<{ origin: string[]; distance: number[]; delay: number[] }> {
  const schema = { origin: 'string!', distance: 'float64!', delay: 'float64!' } as const;
  using flights = await readTable(fileURLToPath(FILE), { schema });
  return flights.toColumns({ columns: ['origin', 'distance', 'delay'] });
}
