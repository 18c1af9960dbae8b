import { describe, expect, it } from 'vitest';
import { readJson, readJsonBatches } from '../src/index.js';
import { inPieces } from './reading.js';

const MIB = 2 ** 20;

describe('sparse rows', () => {
  it('take memory for their cells, not for their nulls', async () => {
    const text = Array.from({ length: 40_000 }, (_, i) => `{"k${i % 2000}":${i}}`).join('\n');
    const before = process.memoryUsage().arrayBuffers;
    const t = await readJson(text);
    // A cell for every row and column would take 400 MB.
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(40 * MIB);
    expect([t.size, t.columns.length]).toEqual([40_000, 2000]);
  });

  it('read back as they were written', async () => {
    const values = { a: 7, b: 'x', c: true, d: [1], e: 0.5, f: null };
    const rows = Array.from({ length: 9000 }, (_, i) =>
      Object.fromEntries(Object.entries(values).map(([key, value], k) => [key, i % (3 + 50 * k) === k ? value : null])),
    );
    const text = JSON.stringify(rows, (_, value) => value ?? undefined);
    expect((await readJson(text.replace('{', '{"f":null,'))).toRows()).toEqual(rows);
    await expect(readJson(text, { schema: { b: 'string!' } })).rejects.toThrow('does not allow null');
  });

  it('name the line of a bad value', async () => {
    const text = `${'{}\n'.repeat(50)}{"a":1}\n{}\n{"a":"x"}`;
    await expect(readJson(text, { schema: { a: 'int8' } })).rejects.toThrow('line 53, column "a": "x"');
  });
});

it('keeps texts apart whose bytes hash alike', async () => {
  const a = Array.from({ length: 3000 }, (_, i) => ['Aa', 'BB', 'é', 'Ã©', ''][i % 5]);
  expect((await readJson(JSON.stringify(a.map((text) => ({ a: text }))))).toColumns().a).toEqual(a);
});

describe('a long value', () => {
  it.each([
    ['{"a":"', 'x', {}, 17, 'The value of "a" is over the limit of 16 MiB'],
    ['[{"b":1,"a":[', '{},', {}, 17, 'The value of "a" is over the limit of 16 MiB'],
    ['[[1,"', '\\"', {}, 17, 'A value is over the limit of 16 MiB'],
    ['{"a":["', 'x', { orient: 'columns' }, 17, 'A value is over the limit of 16 MiB'],
    ['{"a":', '1', {}, 1, 'A number has more than'],
    ['{"a":', '[', {}, 1, 'nested more than'],
    ['{"a":', ' ', {}, 65, 'A row is over the limit of 64 MiB'],
    ['{"x":"', 'x', { rowsKey: 'a' }, 65, 'A value beside the rows is over the limit'],
  ])('with no end is refused after %s%s', { timeout: 60_000 }, async (start, unit, options, mebibytes, message) => {
    const piece = new TextEncoder().encode(unit.repeat(4096));
    async function* endless() {
      yield start;
      for (let sent = 0; sent < mebibytes * MIB; sent += piece.length) yield piece;
      throw new Error('The reader went on');
    }
    await expect(readJson(endless(), options)).rejects.toThrow(message);
  });

  it('is given out as soon as its row ends', async () => {
    const row = { a: ['"]}\\', 'x'.repeat(3 * MIB), { b: [] }] };
    async function* neverClosed() {
      yield* inPieces(`[${JSON.stringify(row)}`, 5003);
      throw new Error('The reader waited for more');
    }
    expect((await readJsonBatches(neverClosed()).next()).value.toRows()).toEqual([row]);
  });

  it('may be a column of pandas, beyond the limit of a cell', { timeout: 60_000 }, async () => {
    const texts = Array.from({ length: 17 }, (_, i) => `${i}`.padEnd(MIB, 'x'));
    const t = await readJson(JSON.stringify({ a: { ...texts }, b: { ...texts.map((_, i) => i) } }));
    expect(t.toRows()).toEqual(texts.map((a, b) => ({ a, b })));
  });
});
