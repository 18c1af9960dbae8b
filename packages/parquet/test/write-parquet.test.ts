import { readFileSync } from 'node:fs';
import { table } from '@tickframe/table';
import { parquetMetadata } from 'hyparquet';
import { expect, it } from 'vitest';
import { readParquet, writeParquet } from '../src/index.js';
import { everyType, SCHEMA, typesOf } from './every-type.js';

it.each([1, 100])('round-trips every type in row groups of %i', async (rowGroupSize) => {
  const t = await readParquet(writeParquet(everyType(), { rowGroupSize }));
  expect([typesOf(t), t.toRows()]).toEqual([SCHEMA, everyType().toRows()]);
});

it('opens the golden file', async () => {
  const t = await readParquet(readFileSync(new URL('fixtures/tickframe-1.parquet', import.meta.url)));
  expect([typesOf(t), t.toRows()]).toEqual([SCHEMA, everyType().toRows()]);
});

it('keeps the columns of an empty table', async () => {
  const t = await readParquet(writeParquet(table([], { schema: SCHEMA })));
  expect([t.size, typesOf(t)]).toEqual([0, { ...SCHEMA, object: 'string' }]);
});

it('round-trips many rows, with and without dictionaries', async () => {
  const rows = Array.from({ length: 70_000 }, (_, i) => ({
    zero: i % 3 ? 0 : -0,
    flag: i % 5 ? i % 2 === 0 : null,
    text: i % 1000 ? `t${i}` : null,
  }));
  const back = (await readParquet(writeParquet(table(rows), { rowGroupSize: 30_000 }))).toRows();
  const same = (row, i) => Object.keys(row).every((name) => Object.is(row[name], back[i][name]));
  expect(rows.findIndex((row, i) => !same(row, i))).toBe(-1);
});

it('round-trips maps, bytes and lists of lists', async () => {
  const rows = [
    {
      a: new Map([
        [1, ['x', null]],
        [2, null],
      ]),
      b: Uint8Array.of(0, 255),
      c: [[new Date(1)], [], null],
    },
    { a: new Map(), b: null, c: [null] },
  ];
  expect((await readParquet(writeParquet(table(rows)))).toRows()).toEqual(rows);
});

it('gives no bounds for a row group with NaN, by which a reader would skip it', () => {
  const { row_groups: groups } = parquetMetadata(
    writeParquet(table({ x: [1, 2, 3, NaN] }), { rowGroupSize: 2 }).buffer,
  );
  expect(groups.map(({ columns }) => columns[0].meta_data.statistics?.max_value)).toEqual([2, undefined]);
});
