import { readFileSync } from 'node:fs';
import { readArrow, writeArrow } from '@tickframe/arrow';
import { readParquet, writeParquet } from '@tickframe/parquet';
import { table } from '@tickframe/table';
import { TickframeError } from '@tickframe/values';
import { describe, expect, it } from 'vitest';
import { everyType, SCHEMA, typesOf } from './every-type.js';

describe.each([
  ['arrow', readArrow, writeArrow, [{ format: 'file' }, { format: 'stream' }]],
  ['parquet', readParquet, writeParquet, [{ rowGroupSize: 1 }, { rowGroupSize: 100 }]],
])('%s', (extension, read, write, settings) => {
  const golden = readFileSync(new URL(`fixtures/tickframe-1.${extension}`, import.meta.url));

  it.each(settings)('round-trips every type with %o', async (options) => {
    const t = await read(write(everyType(), options));
    expect([typesOf(t), t.toRows()]).toEqual([SCHEMA, everyType().toRows()]);
  });

  it('opens the golden file', async () => {
    const t = await read(golden);
    expect([typesOf(t), t.toRows()]).toEqual([SCHEMA, everyType().toRows()]);
  });

  it('keeps the columns of an empty table', async () => {
    const t = await read(write(table([], { schema: SCHEMA })));
    expect([t.size, typesOf(t)]).toEqual([0, { ...SCHEMA, object: 'string' }]);
  });

  it('round-trips maps, bytes and lists of lists', async () => {
    const a = new Map([
      [1, ['x', null]],
      [2, null],
    ]);
    const rows = [
      { a, b: Uint8Array.of(0, 255), c: [[new Date(1)], [], null] },
      { a: new Map(), b: null, c: [null] },
    ];
    expect((await read(write(table(rows)))).toRows()).toEqual(rows);
  });

  it('meets any damaged byte with a table or an error of its own', async () => {
    let refused = 0;
    for (let at = 0; at < golden.length; at += 5) {
      const copy = Uint8Array.from(golden);
      copy[at] ^= 1 << (at % 8);
      const result = await read(copy).catch((error) => error);
      if (!(result instanceof Error)) result.toRows();
      else if (++refused) expect(result).toBeInstanceOf(TickframeError);
    }
    expect(refused).toBeGreaterThan(50);
  });
});
