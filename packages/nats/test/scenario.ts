import { agg, inputTable, UpdateGraph } from 'tickframe';
import { afterEach, expect } from 'vitest';
import { openStream } from '../src/index.js';

export const schema = { Sym: 'string', Id: 'int32', Venue: 'string', Size: 'float64' };
export const keys = ['Sym', 'Id'];
export const volumes = (rows) => rows.aggBy({ Volume: agg.sum('Size'), Count: agg.count() }, ['Venue']);
const sorted = (rows) => rows.sort(rows.columns.map(({ name }) => name)).toRows();

/** Gives a suite `setUp`, and `cleanUp` for what must end with each test. */
export function scenarios(server) {
  let made = 0;
  const cleanUp = [];
  afterEach(() => Promise.all(cleanUp.splice(0).map((end) => end())), 120_000);

  /** A stream and a query on it, beside the same in one process. */
  async function setUp(query, partitions = 3) {
    const options = { name: `s${made++}`, schema, keys, partitions, partitionBy: ['Sym'] };
    const stream = await openStream(server.connection, options);
    const job = await stream.query('q', query);
    const graph = new UpdateGraph({ manual: true });
    const local = inputTable(schema, { keys, graph });
    const expected = query(local);
    let seed = 7;
    const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
    const key = () => ({ Sym: `S${random(12)}`, Id: random(30) });
    const write = (kind, rows) => (local[kind](rows), stream[kind](rows));
    return {
      name: options.name,
      results: (partition) => `${options.name}-q-${partition}`,
      write,
      read() {
        const reader = job.read();
        cleanUp.push(() => reader.table.close());
        return reader;
      },
      async work(workerOptions = {}, connection = server.connection) {
        const own = await (await openStream(connection, options)).query('q', query);
        const worker = await own.work({ lease: '1s', ...workerOptions });
        cleanUp.push(() => worker.stop());
        return worker;
      },
      async edit(removals = 60) {
        await write(
          'add',
          Array.from({ length: 200 }, () => ({ ...key(), Venue: `V${random(4)}`, Size: random(1000) })),
        );
        await write('remove', Array.from({ length: removals }, key));
      },
      async check(reader) {
        await reader.caughtUp();
        graph.tick();
        expect(sorted(reader.table)).toEqual(sorted(expected));
      },
    };
  }

  return { setUp, cleanUp };
}
