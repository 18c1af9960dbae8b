import { agg, inputTable, op, table, UpdateGraph } from 'tickframe';
import { afterEach, expect, test, vi } from 'vitest';
import { openStream } from '../src/index.js';
import { decodeResult, encodeResult } from '../src/queries/result-message.js';
import { describeWithServer, eventually } from './server.js';

const schema = { Sym: 'string', Id: 'int32', Venue: 'string', Size: 'float64' };
const keys = ['Sym', 'Id'];
const volumes = (rows) => rows.aggBy({ Volume: agg.sum('Size'), Count: agg.count() }, ['Venue']);
const sorted = (rows) => rows.sort(rows.columns.map(({ name }) => name)).toRows();

describeWithServer('partitioned queries', (server) => {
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

  const sectors = table({ Venue: ['V0', 'V1'], Region: ['East', 'West'] });
  test.each(
    Object.entries({
      'rows that shift': (rows) => rows.where('Size > 100').update({ Twice: 'Size * 2' }),
      'groups within partitions': (rows) =>
        rows
          .updateBy({ Sum: op.cumSum('Size') }, ['Sym'])
          .update({ Half: 'Sum / 2' })
          .aggBy({ Median: agg.median('Half'), Last: agg.last('Id') }, ['Venue', 'Sym']),
      'groups that span them': (rows) =>
        rows
          .naturalJoin(sectors, { on: ['Venue'] })
          .aggBy({ Avg: agg.avg('Size'), Std: agg.std('Size'), Max: agg.max('Size') }, ['Region'])
          .sort({ Avg: 'desc' })
          .head(2),
      'a total that is kept when empty': (rows) => rows.aggBy({ Count: agg.count() }, [], { preserveEmpty: true }),
      'a replaced partition column': (rows) =>
        rows.renameColumns({ Sym: 'Venue', Venue: 'Sym' }).aggBy({ Count: agg.count() }, ['Sym']),
      'distinct values': (rows) => rows.selectDistinct(['Venue']),
      'a sort of all rows': (rows) => rows.sort(['Size', 'Sym', 'Id']).tail(5),
    }),
  )('%s match a single process', async (_, query) => {
    const { read, work, edit, check } = await setUp(query);
    const reader = read();
    await work({ lease: '60s' });
    await check(reader);
    for (const removals of [60, 900, 0]) {
      await edit(removals);
      await check(reader);
    }
    await check(read());
  });

  test('what partitions would get wrong is refused', async () => {
    const stream = await openStream(server.connection, {
      name: 'refused',
      schema,
      partitions: 2,
      partitionBy: ['Sym'],
    });
    const refusals = [
      [(rows) => rows.aggBy({ M: agg.median('Size') }, ['Venue']), '"M" cannot be combined'],
      [(rows) => rows.lastBy(['Venue']), 'add Sym to its keys'],
      [(rows) => rows.update({ Sym: 'Venue' }).updateBy({ S: op.cumSum('Size') }, ['Sym']), 'as they are'],
      [(rows) => rows.head(3), 'one partition at a time'],
      [(rows) => rows.snapshot(), 'one partition at a time'],
      [(rows) => rows.whereIn(rows.where('Size > 1'), ['Venue']), 'must be static'],
      [(rows) => rows.join(sectors, { on: ['Venue'], type: 'full' }), 'full join'],
      [(rows) => volumes(rows).whereIn(rows, ['Venue']), 'after the partitions'],
      [(rows) => volumes(rows).whereIn(volumes(rows), ['Venue']), 'twice'],
      [(rows) => sectors.whereIn(rows, ['Venue']), 'must return'],
    ];
    for (const [query, message] of refusals) {
      const expected = { code: 'UNSUPPORTED', message: expect.stringContaining(message) };
      await expect(stream.query('q', query)).rejects.toMatchObject(expected);
    }
  });

  test('workers share the partitions, and take over from one that dies or stops', async () => {
    const { read, work, edit, check } = await setUp(volumes, 4);
    const reader = read();
    const doomed = await server.connect();
    const workers = [await work(), await work({}, doomed)];
    await edit();
    await eventually(() => {
      expect(workers.map(({ partitions }) => partitions.length)).toEqual([2, 2]);
      expect(workers.flatMap(({ partitions }) => partitions).sort()).toEqual([0, 1, 2, 3]);
    });
    await check(reader);
    await doomed.close();
    await edit();
    await check(reader);
    expect(workers[0].partitions).toEqual([0, 1, 2, 3]);

    await workers[0].stop();
    // Its lease outlasts the test, so only a hand-over gives it the partitions.
    await work({ lease: '1h' });
    await edit();
    await check(reader);
  });

  test("a stale owner's output is ignored, and the table never goes back or shows half a cycle", async () => {
    const { results, read, work, write, check } = await setUp((rows) => rows.aggBy({ Count: agg.count() }), 1);
    const reader = read();
    const counts = [];
    reader.table.subscribe(() => counts.push(reader.table.toColumns().Count));
    const connection = await server.connect();
    const stale = await work({}, connection);
    await write('add', [{ Sym: 'A', Id: 1 }]);
    await check(reader);

    // It loses sight of the claims, and so goes on publishing after it has been replaced.
    const request = connection.request.bind(connection);
    const blind = {};
    blind.promise = new Promise((resolve) => (blind.resolve = resolve));
    vi.spyOn(connection, 'request').mockImplementation(async (subject, ...rest) => {
      if (subject.includes('KV')) await blind.promise;
      return request(subject, ...rest);
    });
    cleanUp.push(blind.resolve);
    const successor = await work();
    const last = async () => {
      const { data } = await server.manager.streams.getMessage(results(0), { last_by_subj: results(0) });
      return decodeResult(data);
    };
    await eventually(async () => expect(await last()).toMatchObject({ kind: 'commit', epoch: 2 }));
    await successor.stop();
    await write('add', [{ Sym: 'A', Id: 2 }]);
    await eventually(async () => expect(await last()).toMatchObject({ kind: 'commit', epoch: 1, sequence: 2 }));
    expect(stale.partitions).toEqual([0]);

    const forge = (message) => server.manager.jetstream().publish(results(0), encodeResult(message));
    // What an owner leaves that starts behind its predecessor, and then one that dies within a cycle.
    await forge({ epoch: 2, kind: 'reset' });
    await forge({ epoch: 2, kind: 'commit', sequence: 0 });
    const { seq } = await forge({ epoch: 2, kind: 'reset' });
    await eventually(async () => {
      const consumers = await server.manager.consumers.list(results(0)).next();
      expect(consumers.map(({ delivered }) => delivered.stream_seq)).toContain(seq);
    });
    await write('add', [{ Sym: 'A', Id: 3 }]);
    await eventually(async () => expect(await last()).toMatchObject({ kind: 'commit', epoch: 1, sequence: 3 }));
    blind.resolve();
    await check(reader);
    expect([...new Set(counts.map(String))]).toEqual(['1', '3']);
  });

  test('results are trimmed, and a loss of them is reported', async () => {
    const { results, read, work, write, check } = await setUp((rows) => rows, 1);
    const reader = read();
    await work({ lease: '60s' });
    for (let i = 0; i < 12; i++) {
      await write('add', [{ Sym: 'A', Id: 1, Venue: `${i}`.padEnd(400_000) }]);
      await reader.caughtUp();
    }
    await write('add', [{ Sym: 'A', Id: 2 }]);
    await check(reader);
    await check(read());
    const { state } = await server.manager.streams.info(results(0));
    expect(state.bytes).toBeLessThan(2 ** 21);
    await server.manager.streams.purge(results(0), { keep: 1 });
    await expect(read().caughtUp()).rejects.toMatchObject({ reason: 'dropped' });
  });

  test("a worker's failure reaches the reader, and a new worker can get past it", async () => {
    const { name, results, read, work, edit, check } = await setUp(volumes, 1);
    await server.manager.jetstream().publish(name, 'not JSON');
    const onError = vi.fn();
    const first = await work({ onError });
    await expect(read().caughtUp()).rejects.toThrow(`partition 0: Message 1 of the stream ${name}`);
    await eventually(() => expect(onError.mock.calls).toMatchObject([[{ reason: 'unreadable', first: 1 }]]));
    await first.stop();
    await work({ onProblem: () => 'skip' });
    await eventually(async () =>
      expect((await server.manager.streams.info(results(0))).state.first_seq).toBeGreaterThan(1),
    );
    await edit();
    await check(read());
  });

  test('a reader refuses the results of another query', async () => {
    const { name, work, edit } = await setUp(volumes, 1);
    await edit();
    await work();
    const stream = await openStream(server.connection, { name, schema, keys });
    const other = await stream.query('q', (rows) => rows.where('Size > 1'));
    await expect(other.read().caughtUp()).rejects.toThrow('another query');
  });
});
