import { table } from '@tickframe/table';
import { parquetMetadata } from 'hyparquet';
import { expect, it } from 'vitest';
import { readParquet, writeParquet } from '../src/index.js';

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

it('gives no bounds for a row group with NaN, by which a reader would skip it', () => {
  const { row_groups: groups } = parquetMetadata(
    writeParquet(table({ x: [1, 2, 3, NaN] }), { rowGroupSize: 2 }).buffer,
  );
  expect(groups.map(({ columns }) => columns[0].meta_data.statistics?.max_value)).toEqual([2, undefined]);
});
