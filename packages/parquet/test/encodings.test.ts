import { readFileSync } from 'node:fs';
import { table } from '@tickframe/table';
import { Decimal, TickframeError } from '@tickframe/values';
import { expect, it } from 'vitest';
import { readParquet, writeParquet } from '../src/index.js';

const fixture = (name) => readFileSync(new URL(`fixtures/pyarrow-${name}.parquet`, import.meta.url));
const scattered = (i, bits) => BigInt.asIntN(64, BigInt(i) * 0x9e3779b97f4a7c15n) >> BigInt(64 - bits);
const decimal = (units, scale) => new Decimal(units, scale).toString();

// Each file has these columns in two row groups of several pages. Row 151 makes `fine` and `long` change their form.
const COLUMNS = {
  flag: (i) => i % 3 === 0,
  i16: (i) => Number(scattered(i, 16)),
  i32: (i) => Number(scattered(i, 32)),
  i64: (i) => scattered(i, 64),
  i40: (i) => scattered(i, 40),
  f32: (i) => i / 8,
  f64: (i) => i / 7,
  date: (i) => new Date(864e5 * Number(scattered(i, 16))),
  whole: (i) => new Date(Number(scattered(i, 42))),
  fine: (i) => scattered(i, 42) * 1_000_000n + (i === 151 ? 1000n : 0n),
  cents: (i) => decimal(scattered(i, 24), 2),
  spark: (i) => decimal(scattered(i, 44), 5),
  long: (i) => decimal(scattered(i, i === 151 ? 64 : 20), 1),
  text: (i) => ['', 'é😀', 'plain'][i % 3] + (i >> 2),
};
const rowsOf = (columns) =>
  Array.from({ length: 200 }, (_, i) => {
    const isNull = i % 7 === 3 || (i >= 40 && i < 100);
    return Object.fromEntries(Object.entries(columns).map(([name, valueAt]) => [name, isNull ? null : valueAt(i)]));
  });
const FILES = ['plain', 'dictionary', 'deltas', 'split'];

it.each(FILES)("reads pyarrow's %s pages", async (name) => {
  expect((await readParquet(fixture(name))).toRows()).toEqual(rowsOf(COLUMNS));
});

it('converts numbers and times as a schema asks', async () => {
  const schema = { i32: 'int64', i40: 'float64', cents: 'float64', whole: 'timestampNs' };
  expect((await readParquet(fixture('dictionary'), { schema })).toRows()).toEqual(
    rowsOf({
      ...COLUMNS,
      i32: (i) => scattered(i, 32),
      i40: (i) => Number(scattered(i, 40)),
      cents: (i) => Number(COLUMNS.cents(i)),
      whole: (i) => scattered(i, 42) * 1_000_000n,
    }),
  );
  await expect(readParquet(fixture('plain'), { schema: { i40: 'int32' } })).rejects.toThrow('is not a valid int32');
});

it('reads texts whose lengths look like UTF-8, or break it', async () => {
  const text = [200, 0xa9c3, 0, 5, 128, 3].flatMap((length, i) => [String(i).repeat(length), `\ufeff${i}日本語😀`]);
  expect((await readParquet(writeParquet(table({ text })))).toColumns().text).toEqual(text);
});

it.each(FILES)('meets damage in %s pages with a table or an error of its own', async (name) => {
  const bytes = fixture(name);
  let refused = 0;
  for (let at = 4; at < bytes.length; at += 61) {
    const copy = Uint8Array.from(bytes);
    copy[at] ^= 0x80 >> (at % 8);
    const result = await readParquet(copy).catch((error) => error);
    if (!(result instanceof Error)) expect(result.toRows()).toHaveLength(200);
    else if (++refused) expect(result).toBeInstanceOf(TickframeError);
  }
  expect(refused).toBeGreaterThan(10);
});
