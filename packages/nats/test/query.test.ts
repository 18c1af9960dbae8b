import { agg, merge, op, table, where } from 'tickframe';
import { expect, test } from 'vitest';
import { openStream } from '../src/index.js';
import { keys, scenarios, schema, volumes } from './scenario.js';
import { describeWithServer } from './server.js';

describeWithServer('partitioned queries', (server) => {
  const { setUp, cleanUp } = scenarios(server);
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
      'initial groups': (rows) =>
        rows.aggBy({ Count: agg.count() }, ['Sym'], { initialGroups: [{ Sym: 'S1' }, { Sym: 'Z' }] }),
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
      [(rows) => rows.aggBy({ N: agg.count(), L: agg.last('Size') }), /"L" cannot .* add Sym to its keys/],
      [
        (rows) => rows.aggBy({ L: agg.last('Size') }, ['Sym'], { initialGroups: [{ Sym: 'A' }] }),
        'leave out initialGroups',
      ],
      [(rows) => rows.renameColumns({ '#row': 'Id' }), 'a column named #row'],
      [(rows) => rows.update({ O: { type: 'object', compute: () => ({}) } }), 'holds objects'],
      [(rows) => where(rows, 'Size > 1'), 'Call verbs as methods'],
      [(rows) => merge([rows, rows]), 'cannot be partitioned'],
      [(rows) => rows.partitionBy(['Venue']).keys, 'cannot be partitioned'],
      [(rows) => rows.rollup({ N: agg.count() }, ['Venue']).root, 'cannot be partitioned'],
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
      const expected = { code: 'UNSUPPORTED', message: expect.stringMatching(message) };
      await expect(stream.query('q', query)).rejects.toMatchObject(expected);
    }
  });

  test('rows keep their order within a partition, so that a reader can ask for the last', async () => {
    const { read, work, write, check } = await setUp((rows) => rows.where('Size > 0'));
    const reader = read();
    await work({ lease: '60s' });
    await write('add', [
      { Sym: 'A', Id: 1, Size: 0 },
      { Sym: 'A', Id: 2, Size: 1 },
    ]);
    await check(reader);
    await write('add', [{ Sym: 'A', Id: 1, Size: 1 }]);
    await check(reader);
    expect(reader.table.lastBy(['Sym']).toColumns().Id).toEqual([2]);
  });

  test('lists reach the reader, and can be ungrouped there', async () => {
    const { read, work, write } = await setUp((rows) => rows.aggBy({ Ids: agg.group('Id') }, ['Sym']));
    const reader = read();
    await work({ lease: '60s' });
    await write('add', { Sym: ['A', 'B', 'A'], Id: [1, 2, 3] });
    await reader.caughtUp();
    expect(reader.table.sort('Sym').toColumns().Ids).toEqual([[1, 3], [2]]);
    expect(
      reader.table
        .ungroup()
        .aggBy({ Sum: agg.sum('Ids') })
        .toRows(),
    ).toEqual([{ Sum: 6 }]);
  });

  test('a result over the message limit is split, and still shows in one cycle', async () => {
    const { results, read, work, write, check } = await setUp((rows) => rows, 1);
    const Id = Array.from({ length: 200 }, (_, i) => i);
    await write('add', { Sym: Id.map(() => 'A'), Id, Venue: Id.map((i) => `${i}`.padEnd(50_000)) });
    const reader = read();
    const sizes = [];
    cleanUp.push(reader.table.subscribe(() => sizes.push(reader.table.size)));
    await work({ lease: '60s' });
    await check(reader);
    expect((await server.manager.streams.info(results(0))).state.messages).toBeGreaterThan(10);
    expect(sizes).toEqual([200]);
  });

  test('results of another query, stream or program are refused', async () => {
    const { name, read, work, edit, check } = await setUp(volumes, 1);
    await edit();
    const [worker, reader] = [await work(), read()];
    await check(reader);
    await worker.stop();
    const open = () => openStream(server.connection, { name, schema, keys });
    const other = await (await open()).query('q', (rows) => rows.where('Size > 1'));
    await expect(other.read().caughtUp()).rejects.toThrow('another query');

    await server.manager.streams.delete(name);
    const remade = await open();
    for (const Id of [1, 2]) await remade.add([{ Sym: 'A', Id }]);
    await expect(remade.query('q', volumes)).rejects.toThrow(`an earlier stream named ${name}`);
    await server.manager.streams.add({ name: `${name}-taken-0` });
    await expect(remade.query('taken', volumes)).rejects.toThrow('another program');
  });
});
