import { inputTable, table, UpdateGraph } from 'tickframe';
import { expect, test, vi } from 'vitest';
import { errors } from '@nats-io/nats-core';
import { openStream } from '../src/index.js';
import { describeWithServer, eventually } from './server.js';

describeWithServer('streams', (server) => {
  let made = 0;
  const schema = { Id: 'int32', Sym: 'string', Price: 'float64' };
  const open = async (options = {}, connection = server.connection) => {
    const name = `s${made++}`;
    return { name, ...(await openStream(connection, { name, schema, ...options })) };
  };
  const rowsOf = async (stream, options) => {
    const reader = stream.read(options);
    using rows = reader.table;
    await reader.caughtUp();
    return rows.toRows();
  };
  const idsOf = async (stream, options) => (await rowsOf(stream, options)).map(({ Id }) => Id);
  const publish = (subject, text) => server.manager.jetstream().publish(subject, text);
  const stateOf = async (name) => (await server.manager.streams.info(name)).state;

  test.each([1, 3])('%i partitions give what an input table does, replayed and followed', async (partitions) => {
    const stream = await open({ keys: ['Id'], partitions });
    const graph = new UpdateGraph({ manual: true });
    const local = inputTable(schema, { keys: ['Id'], graph });
    const follower = stream.read();
    const writes = [
      ['add', Array.from({ length: 20 }, (_, Id) => ({ Id, Sym: 'A', Price: Id }))],
      ['add', [{ Id: 1, Price: NaN }, { Id: 2, Sym: null }, { Id: 30 }, { Id: null, Sym: 'N' }]],
      ['remove', [{ Id: 3, Other: 1 }, { Id: 99 }]],
      ['add', { Id: Int32Array.of(4, 3), Price: [undefined, -1] }],
      ['add', table({ Id: [5], Sym: ['T'] })],
      ['remove', { Id: [6, 7] }],
      ['add', []],
    ];
    await Promise.all(writes.map(([kind, data]) => stream[kind](data)));
    for (const [kind, data] of writes) local[kind](data);
    graph.tick();
    await follower.caughtUp();
    const expected = local.sort('Id').toRows();
    expect(follower.table.sort('Id').toRows()).toEqual(expected);
    expect(
      table(await rowsOf(stream))
        .sort('Id')
        .toRows(),
    ).toEqual(expected);
  });

  test('a bad batch is refused whole', async () => {
    const stream = await open({ schema: { ...schema, Size: 'int8!' }, keys: ['Id'] });
    const good = { Id: 1, Size: 1 };
    await expect(stream.add([good, { Id: 2, Size: 300 }])).rejects.toThrow('Column "Size", row 1');
    await expect(stream.add([good, { Id: 1 }])).rejects.toMatchObject({ code: 'INVALID_VALUE' });
    await expect(stream.add([good, { Size: 1 }])).rejects.toMatchObject({ code: 'MISSING_KEY' });
    await expect(stream.add([{ ...good, Prise: 1 }])).rejects.toThrow('Price');
    await expect(stream.add(good)).rejects.toThrow('[row]');
    await expect(stream.add([good], { id: 'a b' })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    const huge = { Id: 2, Size: 1, Sym: 'x'.repeat(2 ** 20) };
    await expect(stream.add([good, huge])).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    expect((await stateOf(stream.name)).messages).toBe(0);
    await expect((await open()).remove([good])).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  });

  test('bad options and another layout are refused', async () => {
    const { name } = await open({ keys: ['Id'], partitions: 2 });
    await expect(open({ name, keys: ['Id'] })).rejects.toThrow('"partitions":2');
    await expect(open({ name, keys: ['Sym'], partitions: 2 })).rejects.toThrow('was made as');
    await expect(open({ partitions: 2 })).rejects.toThrow('partitionBy must name');
    await expect(open({ partitions: 2, keys: ['Id'], partitionBy: ['Sym'] })).rejects.toThrow('of the keys Id');
    await expect(open({ partitions: 0 })).rejects.toThrow('from 1 to 256');
    await expect(open({ name: 'a.b' })).rejects.toThrow('letters');
    await expect(open({ schema: { A: 'object' } })).rejects.toThrow('cannot store objects');
  });

  test('a repeated write counts once, and so does one whose acknowledgement is lost', async () => {
    const connection = await server.connect();
    const stream = await open({}, connection);
    await stream.add([{ Id: 1 }], { id: 'first' });
    await stream.add([{ Id: 1 }], { id: 'first' });
    const request = connection.request.bind(connection);
    const spy = vi.spyOn(connection, 'request').mockImplementationOnce(async (...args) => {
      await request(...args);
      throw new errors.TimeoutError();
    });
    await Promise.all([stream.add([{ Id: 2 }]), stream.add([{ Id: 3 }])]);
    expect(spy.mock.calls.length).toBeGreaterThan(2);
    expect(await idsOf(stream)).toEqual([1, 2, 3]);
  });

  test('a large batch is split, and a reader buffers only part of it until its graph ticks', async () => {
    const stream = await open();
    const Id = Array.from({ length: 400 }, (_, i) => i);
    await stream.add({ Id, Sym: Id.map((i) => `${i}`.padEnd(50_000, 'x')) });
    expect((await stateOf(stream.name)).messages).toBeGreaterThan(19);
    const graph = new UpdateGraph({ manual: true });
    using rows = stream.read({ graph }).table;
    const steps = [];
    rows.subscribe(({ added }) => steps.push(added.size));
    await eventually(async () => {
      const [consumer] = await server.manager.consumers.list(stream.name).next();
      expect(consumer.delivered.stream_seq).toBeGreaterThan(4);
    });
    await eventually(() => (graph.tick(), expect(rows.size).toBe(400)));
    expect(Math.max(...steps) * 50_000).toBeLessThan(7 * 2 ** 20);
    expect(rows.toColumns({ columns: ['Id'] })).toEqual({ Id });
  });

  test("reads JSON from another program's stream", async () => {
    await server.manager.streams.add({ name: 'foreign', subjects: ['quotes.>'] });
    await publish('quotes.a', '{"Id":1,"Sym":"A"}');
    await publish('quotes.b', ' [{"Id":2},{"Id":3,"Price":1.5}]');
    const stream = await open({ name: 'foreign' });
    expect(await idsOf(stream)).toEqual([1, 2, 3]);
    expect(await idsOf(stream, { keep: { rows: 2 } })).toEqual([2, 3]);
    await expect(stream.add([{ Id: 4 }])).rejects.toThrow('wildcard');
    await expect(open({ name: 'foreign', partitions: 2, keys: ['Id'] })).rejects.toThrow('another program');
  });

  test('JSON must come on the subject of its partition', async () => {
    const stream = await open({ keys: ['Id'], partitions: 2 });
    const subject = stream.subjectOf({ Id: 1 });
    await publish(subject, '{"Id":1}');
    expect(await idsOf(stream)).toEqual([1]);
    await publish(subject === stream.name ? `${subject}-1` : stream.name, '{"Id":1}');
    await expect(idsOf(stream)).rejects.toThrow(`belongs on the subject ${subject}`);
  });

  test('an unreadable message fails the table, unless it is skipped', async () => {
    const stream = await open();
    await stream.add([{ Id: 1 }]);
    for (const text of ['{', '', '7', '[{"Id":5},{"Id":"x"}]', 'TFx']) await publish(stream.name, text);
    await stream.add([{ Id: 2 }]);
    const reader = stream.read();
    await expect(reader.caughtUp()).rejects.toMatchObject({ code: 'MALFORMED_INPUT', reason: 'unreadable', first: 2 });
    expect(reader.table.error.message).toContain(`Message 2 of the stream ${stream.name}`);
    const skipped = [];
    expect(await idsOf(stream, { onProblem: ({ first }) => (skipped.push(first), 'skip') })).toEqual([1, 2]);
    expect(skipped).toEqual([2, 3, 4, 5, 6]);
  });

  test('history that is gone from the start, middle or end is reported', async () => {
    const stream = await open();
    for (let Id = 1; Id <= 6; Id++) await stream.add([{ Id }]);
    await server.manager.streams.purge(stream.name, { seq: 3 });
    for (const sequence of [4, 6]) await server.manager.streams.deleteMessage(stream.name, sequence);
    await expect(idsOf(stream)).rejects.toThrow('dropped messages 1 to 2');
    const gaps = [];
    const onProblem = ({ reason, first, last }) => (gaps.push(`${reason} ${first}-${last}`), 'skip');
    expect(await idsOf(stream, { onProblem })).toEqual([3, 5]);
    expect(gaps).toEqual(['dropped 1-2', 'dropped 4-4', 'dropped 6-6']);
    await server.manager.streams.purge(stream.name);
    await expect(idsOf(stream)).rejects.toThrow('dropped messages 1 to 6');
  });

  test('reading ends with the last table, the stream or the connection', async () => {
    const connection = await server.connect();
    const [freed, deleted, cut] = [await open(), await open(), await open({}, connection)];
    const readers = [freed, deleted, cut].map((stream) => stream.read());
    const derived = readers[0].table.where('Id > 0');
    readers[0].table.close();
    await freed.add([{ Id: 1 }]);
    await Promise.all(readers.map((reader) => reader.caughtUp()));
    expect(derived.size).toBe(1);
    derived.close();
    await server.manager.streams.delete(deleted.name);
    await connection.close();
    await expect(readers[0].caughtUp()).rejects.toMatchObject({ code: 'CLOSED' });
    await eventually(async () => expect((await stateOf(freed.name)).consumer_count).toBe(0));
    await eventually(() =>
      expect(readers.slice(1).map(({ table }) => table.error?.code)).toEqual(['IO_FAILED', 'CLOSED']),
    );
  });

  test('writers and readers carry on through a restart of the server', async () => {
    const stream = await open({ timeout: '100s' });
    const hasty = await open({ timeout: '1s' });
    const reader = stream.read();
    await stream.add([{ Id: 1 }]);
    await reader.caughtUp();
    await server.stop();
    const write = stream.add([{ Id: 2 }]);
    await expect(hasty.add([{ Id: 1 }])).rejects.toMatchObject({ code: 'TIMEOUT' });
    await server.start();
    await write;
    await reader.caughtUp();
    expect(reader.table.toColumns().Id).toEqual([1, 2]);
  });
});
