import { dictionaryPays } from '@tickframe/chunk/internal';
import { inputTable } from '@tickframe/table';
import { describe, expect, it } from 'vitest';
import { ColumnBuilder, fieldsOfFile, mapBatches, tableOfFile } from '../src/index.js';

describe('columns', () => {
  it.each([
    ['int64', [1n, null, 3n]],
    ['string', ['a', null, 'b', 'a']],
    ['string', Array.from({ length: 70_000 }, (_, i) => (i % 100 === 0 ? null : `id${i}`))],
    ['string', Array.from({ length: 1000 }, (_, i) => (i % 7 === 0 ? null : 'x'.repeat(i % 90)))],
    ['string', []],
    ['float64', []],
  ])('builds %s', (type, values) => {
    const builder = new ColumnBuilder(type, 0);
    for (const value of values) builder.push(value);
    const built = tableOfFile(builder.size, fieldsOfFile(['A'], {}), [builder.finish()]);
    expect(built.toColumns().A).toEqual(values);
    expect([...mapBatches(built, ([chunk]) => chunk.toArray(), 3000)].flat()).toEqual(values);
  });

  it('makes names unique and applies the options', () => {
    expect(fieldsOfFile(['a', '', 'a', 'a_2'], { schema: { a_3: 'int8!' }, dropColumns: ['a'] })).toEqual([
      { name: 'Column2', index: 1, nullable: true },
      { name: 'a_3', index: 2, type: 'int8', nullable: false },
      { name: 'a_2', index: 3, nullable: true },
    ]);
    expect(() => fieldsOfFile(['Price'], { schema: { Prise: 'int8' } })).toThrow('Did you mean "Price"?');
  });

  it('gives a writer one state of a live table', async () => {
    const live = inputTable({ A: 'int32' });
    const ticked = () => new Promise((resolve) => live.subscribe(resolve));
    live.add({ A: [1, 2] });
    await ticked();
    const batches = mapBatches(live, ([chunk]) => chunk.get(0), 1);
    batches.next();
    live.clear();
    await ticked();
    expect([...batches]).toEqual([2]);
  });
});

it('gives up a dictionary that is large and mostly used once, or too large', () => {
  expect(dictionaryPays(65_535, 65_535)).toBe(true);
  expect(dictionaryPays(65_536, 65_536)).toBe(false);
  expect(dictionaryPays(75_000, 100_001)).toBe(true);
  expect(dictionaryPays(75_000, 100_000)).toBe(false);
  expect(dictionaryPays(2 ** 22, 1e9)).toBe(false);
});
