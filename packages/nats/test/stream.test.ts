import { inputTable, table, UpdateGraph } from 'tickframe';
import { expect, test, vi } from 'vitest';
import { errors, nanos } from '@nats-io/nats-core';
import { describeWithServer, eventually } from './server.js';
import { schema, streamsOn } from './streams.js';

describeWithServer('streams', (server) => {
  const { open, rowsOf, idsOf, publish, stateOf } = streamsOn(server);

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

  test('a split write that was cut short is completed by repeating it with its id', async () => {
    const connection = await server.connect();
    const stream = await open({}, connection);
    const Id = Array.from({ length: 40_000 }, (_, i) => i);
    const request = connection.request.bind(connection);
    vi.spyOn(connection, 'request').mockImplementationOnce(request).mockRejectedValueOnce(new Error('cut short'));
    await expect(stream.add({ Id }, { id: 'big' })).rejects.toMatchObject({ code: 'IO_FAILED' });
    expect((await stateOf(stream.name)).messages).toBe(1);
    await (await open({ name: stream.name })).add({ Id }, { id: 'big' });
    expect(await idsOf(stream)).toEqual(Id);
  });

  test('a write is not retried once the server may have forgotten its id', async () => {
    await server.manager.streams.add({ name: 'forgetful', duplicate_window: nanos(100) });
    const connection = await server.connect();
    const stream = await open({ name: 'forgetful' }, connection);
    const request = connection.request.bind(connection);
    vi.spyOn(connection, 'request').mockImplementationOnce(async (...args) => {
      await request(...args);
      throw new errors.TimeoutError();
    });
    await expect(stream.add([{ Id: 1 }])).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(await idsOf(stream)).toEqual([1]);
  });

  test("a row's fields may be getters, and a column may have any name", async () => {
    const stream = await open({ schema: { Id: 'int32', constructor: 'string' } });
    class Trade {
      get Id() {
        return 7;
      }
    }
    await stream.add([new Trade(), { Id: 8, constructor: 'x' }]);
    expect((await rowsOf(stream)).map(Object.values)).toEqual([
      [7, null],
      [8, 'x'],
    ]);
  });

  test('a later schema can add a column that may be null', async () => {
    const stream = await open();
    await stream.add([{ Id: 1 }]);
    const later = await open({ name: stream.name, schema: { ...schema, Note: 'string' } });
    await later.add([{ Id: 2, Note: 'new' }]);
    expect((await rowsOf(later)).map(({ Note }) => Note)).toEqual([null, 'new']);
    await expect(rowsOf(stream)).rejects.toMatchObject({ reason: 'unreadable', first: 2 });
  });
});
