import { readArrow, writeArrow } from '@tickframe/arrow';
import { readParquet, writeParquet } from '@tickframe/parquet';
import { table } from '@tickframe/table';
import { describe, expect, it } from 'vitest';

const times = (length, valueAt) => Array.from({ length }, (_, i) => valueAt(i));
const wide = (fields) => Object.fromEntries(times(fields, (i) => [`k${i}`, i]));

describe.each([
  ['Arrow', readArrow, writeArrow],
  ['Parquet', readParquet, writeParquet],
])('%s', (_, read, write) => {
  const written = async (a) =>
    (await read(write(table({ a }, { schema: { a: 'object' } })))).toRows().map((row) => row.a);

  it.each([
    ['empty objects', [{}, null], ['{}', null]],
    ['an empty field', [{ n: 1, more: {} }], [{ n: 1, more: '{}' }]],
    ['a column that changes kind', [1, 'x', { b: [true] }, null], ['1', '"x"', '{"b":[true]}', null]],
    [
      'a field that changes kind',
      [
        { n: 1, user: { id: 5 } },
        { n: 2, user: 'root' },
      ],
      [
        { n: 1, user: '{"id":5}' },
        { n: 2, user: '"root"' },
      ],
    ],
    ['elements that change kind', [[1, 'x', null], []], [['1', '"x"', null], []]],
    ['fractions beside bigints', [2n ** 60n, 0.5], ['1152921504606846976', '0.5']],
    ['a number of over 64 bits', [{ n: 2n ** 64n }, { n: 1 }], [{ n: '18446744073709551616' }, { n: '1' }]],
  ])('writes JSON text for %s', async (_, values, expected) => {
    expect(await written(values)).toEqual(expected);
  });

  it.each([
    ['keyed by id', times(3000, (i) => ({ [`id${i}`]: { n: i } }))],
    ['that are wide, among nulls', times(3000, (i) => (i === 0 ? wide(3000) : null))],
    ['with more fields than a table can have columns', [wide(16_385)]],
  ])('writes JSON text for objects %s', async (_, values) => {
    expect(await written(values)).toEqual(values.map((value) => value && JSON.stringify(value)));
  });

  it('keeps the types around objects that are keyed by id', async () => {
    const back = await written(times(500, (i) => ({ n: i, items: [{ [`id${i}`]: 1 }] })));
    expect(back).toEqual(times(500, (i) => ({ n: i, items: [`{"id${i}":1}`] })));
  });

  it('keeps a struct that is wide and full, or sparse and narrow', async () => {
    expect(await written([wide(200), wide(200)])).toEqual([wide(200), wide(200)]);
    const [first] = await written(times(500, (i) => ({ [`k${i % 60}`]: i })));
    expect([first.k0, first.k59]).toEqual([0, null]);
  });
});
