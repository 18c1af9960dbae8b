import { errors } from '@nats-io/nats-core';
import { expect, test, vi } from 'vitest';
import { describeWithServer, eventually } from './server.js';
import { streamsOn } from './streams.js';

describeWithServer('faults in a stream', (server) => {
  const { open, idsOf, stateOf } = streamsOn(server);

  test('a stream that is deleted and made again is not read as its continuation', async () => {
    const stream = await open();
    await stream.add([{ Id: 1 }]);
    const reader = stream.read();
    await reader.caughtUp();
    await server.manager.streams.delete(stream.name);
    const remade = await open({ name: stream.name });
    for (const Id of [2, 3]) await remade.add([{ Id }]);
    await eventually(() => expect(reader.table.error?.message).toContain('was deleted'));
  });

  test('a reader replaces a lost consumer while the stream is quiet', async () => {
    const stream = await open();
    const reader = stream.read();
    await stream.add([{ Id: 1 }]);
    await reader.caughtUp();
    const consumers = async () => (await server.manager.consumers.list(stream.name).next()).map(({ name }) => name);
    const [lost] = await consumers();
    await server.manager.consumers.delete(stream.name, lost);
    await eventually(async () => expect(await consumers()).toHaveLength(1));
    await stream.add([{ Id: 2 }]);
    await reader.caughtUp();
    expect(reader.table.toColumns().Id).toEqual([1, 2]);
  });

  test('a reader that reconnects gives up on a consumer that never answers', async () => {
    const connection = await server.connect();
    const stream = await open({}, connection);
    const reader = stream.read();
    await stream.add([{ Id: 1 }]);
    await reader.caughtUp();
    // As in a cluster whose lost server held both the connection and the consumer.
    const request = connection.request.bind(connection);
    vi.spyOn(connection, 'request').mockImplementation((subject, ...rest) =>
      subject.includes('CONSUMER.INFO') ? Promise.reject(new errors.TimeoutError()) : request(subject, ...rest),
    );
    await connection.reconnect();
    await stream.add([{ Id: 2 }]);
    await reader.caughtUp();
    expect(reader.table.toColumns().Id).toEqual([1, 2]);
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

  test('writers and readers carry on through a crash and restart of the server', async () => {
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
