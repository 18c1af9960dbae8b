import { Kvm } from '@nats-io/kv';
import { agg } from 'tickframe';
import { expect, test, vi } from 'vitest';
import { Claims } from '../src/queries/claims.js';
import { decodeResult, encodeResult } from '../src/queries/result-message.js';
import { scenarios, volumes } from './scenario.js';
import { describeWithServer, eventually } from './server.js';

describeWithServer('faults in a query', (server) => {
  const { setUp, cleanUp } = scenarios(server);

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
    cleanUp.push(reader.table.subscribe(() => counts.push(reader.table.toColumns().Count)));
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
    await forge({ epoch: 2, kind: 'commit', sequence: 0, time: null });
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

  test('a worker that is shown an old claim, and so drops its partition, starts it again in full', async () => {
    const { read, work, edit, check } = await setUp(volumes, 1);
    const reader = read();
    await work({ lease: '2s' });
    await edit();
    await check(reader);
    const spy = vi.spyOn(Claims.prototype, 'read').mockResolvedValueOnce({ worker: null, epoch: 0, revision: 0 });
    cleanUp.push(() => spy.mockRestore());
    await eventually(() => expect(spy.mock.calls.length).toBeGreaterThan(1));
    await edit();
    await check(reader);
  });

  test('a deleted claim is made again, above the epoch of its results', async () => {
    const { name, read, work, edit, check } = await setUp(volumes, 1);
    const reader = read();
    for (let run = 0; run < 3; run++) {
      if (run === 2) await (await new Kvm(server.connection).open(`${name}-q`)).delete('partition.0');
      const worker = await work();
      await edit();
      await check(reader);
      await worker.stop();
    }
  });

  test('a worker whose results the server refuses says so, and carries on once it takes them', async () => {
    const { results, read, work, edit, check } = await setUp(volumes, 1);
    const reader = read();
    const onError = vi.fn();
    await work({ onError });
    await check(reader);
    await server.manager.streams.update(results(0), { max_msg_size: 100 });
    await edit();
    await eventually(() => expect(onError).toHaveBeenCalledWith(expect.objectContaining({ code: 'IO_FAILED' })));
    await server.manager.streams.update(results(0), { max_msg_size: -1 });
    await check(reader);
  });

  test('a takeover after the input has lost history fails the table, and never shortens it', async () => {
    const { name, read, work, edit, check } = await setUp(volumes, 1);
    const reader = read();
    const first = await work();
    await edit();
    await check(reader);
    await first.stop();
    await server.manager.streams.purge(name, { keep: 1 });
    await work({ onError() {} });
    await eventually(() => expect(reader.table.error?.message).toContain(`${name} has dropped message 1`));
  });
});
