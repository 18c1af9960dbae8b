import { expect, it } from 'vitest';
import {
  agg,
  readArrow,
  readJson,
  readParquet,
  table,
  writeArrow,
  writeCsv,
  writeJson,
  writeParquet,
} from '../src/index.js';

it('writes grouped float32 values without noise', () => {
  const t = table({ Sym: ['A', 'A'], Px: [132.04, null] }, { schema: { Px: 'float32' } });
  expect(writeJson(t.aggBy({ Px: agg.group('Px') }, ['Sym']), { lines: true })).toBe(
    '{"Sym":"A","Px":[132.04,null]}\n',
  );
});

it('queries and writes sparse columns as it does dense ones', async () => {
  const schema = { Id: 'int32', Text: 'string', Size: 'int64', Price: 'decimal', Flag: 'bool' };
  const rows = Array.from({ length: 10_000 }, (_, Id) => ({
    Id,
    Text: Id % 4999 === 7 || Id % 5000 === 8 ? `t${Id % 3}` : null,
    Size: Id % 50 === 0 ? Id % 7 : null,
    Price: Id > 9900 ? `${Id}.25` : null,
    Flag: Id % 99 === 0 ? Id % 2 === 0 : null,
  }));
  const sparse = await readJson(JSON.stringify(rows), { schema });
  const dense = table(rows, { schema });
  for (const query of [
    (t) => t.where("Text == 't1' || Size > 3 || Flag"),
    (t) => t.sort(['Text', 'Price', 'Size', 'Flag']),
    (t) => t.aggBy({ N: agg.count(), Total: agg.sum('Price'), Most: agg.max('Size') }, ['Text', 'Flag']),
    (t) =>
      t
        .update({ Twice: 'Price * 2' })
        .naturalJoin(t.lastBy(['Text']).update({ Last: 'Size' }).select(['Text', 'Last']), { on: ['Text'] }),
  ]) {
    expect(query(sparse).toRows()).toEqual(query(dense).toRows());
  }
  expect(writeCsv(sparse)).toBe(writeCsv(dense));
  expect((await readArrow(writeArrow(sparse))).toRows()).toEqual(dense.toRows());
  expect((await readParquet(writeParquet(sparse))).toRows()).toEqual(dense.toRows());
});
