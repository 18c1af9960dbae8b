// The fixtures are what version 1 stored. They never change: a new version adds its own.
import { readFileSync } from 'node:fs';
import { jetstream } from '@nats-io/jetstream';
import { encodeData } from '@tickframe/wire';
import { agg, table } from 'tickframe';
import { expect, test } from 'vitest';
import { openStream } from '../src/index.js';
import { unseal } from '../src/log/envelope.js';
import { Log } from '../src/log/log.js';
import { Claims } from '../src/queries/claims.js';
import { splitRows } from '../src/streams/partition-hash.js';
import { describeWithServer } from './server.js';

const fixture = (name) => JSON.parse(readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8'));

function partitionsOf(rows, count) {
  const parts = splitRows(
    rows,
    rows.columns.map(({ name }) => name),
    count,
  );
  return [...rows.rowSet].map((key) => parts.findIndex((part) => part.has(key)));
}

test.each(fixture('partitions-v1.json'))('keys of $types keep their partitions', ({ types, columns, partitions }) => {
  const parse = (type, value) => {
    if (value === null) return null;
    return type === 'int64' ? BigInt(value) : type === 'float64' ? Number(value) : value;
  };
  const data = columns.map((values, i) => [`K${i}`, values.map((value) => parse(types[i], value))]);
  expect(partitionsOf(table(data, { schema: types.map((type, i) => [`K${i}`, type]) }), 251)).toEqual(partitions);
});

test('keys that are equal share a partition, and keys in a series spread evenly', () => {
  const otherNaN = new Float64Array(BigInt64Array.of(-1n).buffer)[0];
  expect(partitionsOf(table({ K: [-0, otherNaN] }), 256)).toEqual(partitionsOf(table({ K: [0, NaN] }), 256));
  for (const key of [(i) => i, (i) => BigInt(i) << 12n, (i) => `S${i}`, (i) => new Date(i * 1000)]) {
    const parts = splitRows(table({ K: Array.from({ length: 8000 }, (_, i) => key(i)) }), ['K'], 8);
    for (const { size } of parts) expect(Math.abs(size - 1000)).toBeLessThan(120);
  }
});

test('a message of a later version is refused', () => {
  expect(() => unseal(encodeData({ version: 2, kind: 'add' }), ['add'])).toThrow('has version 2');
});

describeWithServer('stored formats', (server) => {
  test('the rows, results and claims of version 1 open', async () => {
    const streams = fixture('streams-v1.json');
    for (const { config } of streams) await server.manager.streams.add(config);
    const schema = { Id: 'int64', Sym: 'string', Size: 'float64' };
    const stream = await openStream(server.connection, { name: 'golden', schema, keys: ['Id'], partitions: 2 });
    const means = (rows) => rows.aggBy({ Mean: agg.avg('Size') }, ['Sym']).sort('Sym');
    const query = await stream.query('mean', means);
    const broken = await stream.query('broken', (rows) => rows);
    for (const { subject, base64 } of streams.flatMap(({ messages }) => messages)) {
      await jetstream(server.connection).publish(subject, Buffer.from(base64, 'base64'));
    }
    const [rows, result] = [stream.read(), query.read()];
    await Promise.all([rows.caughtUp(), result.caughtUp()]);
    expect(rows.table.sort('Id').toColumns()).toEqual({ Id: [1n, 2n, 4n], Sym: ['A', 'A', null], Size: [10, 2, 4] });
    expect(result.table.toColumns()).toEqual({ Sym: [null, 'A'], Mean: [4, 6] });
    await expect(broken.read().caughtUp()).rejects.toThrow('a golden failure');
    // The commits hold the times of the original messages, not those of these copies.
    await expect(stream.query('mean', means)).rejects.toThrow('an earlier stream');

    const claims = await Claims.open(
      'golden-mean',
      await Log.open({ connection: server.connection, timeout: 60_000 }, 'golden', '', 1),
    );
    const [owner] = (await claims.beats()).keys();
    expect(await claims.read(1)).toMatchObject({ worker: owner, epoch: 2 });
    const worker = await query.work({ lease: '500ms' });
    await stream.add([{ Id: 5n, Sym: 'A', Size: 0 }]);
    await result.caughtUp();
    await worker.stop();
    expect(result.table.toColumns().Mean).toEqual([4, 4]);
  });
});
