import { readFileSync } from 'node:fs';
import { agg, aggBy, splitAggregates } from '@tickframe/aggregation';
import { table } from '@tickframe/table';
import { checkLive } from '@tickframe/testkit';
import { expect, test } from 'vitest';

const specs = {
  N: agg.count(),
  Big: agg.countWhere('X > 1'),
  Sum: agg.sum('X'),
  Avg: agg.avg('X'),
  Abs: agg.absSum('X'),
  Wsum: agg.wsum('X', 'W'),
  Wavg: agg.wavg('X', 'W'),
  Var: agg.var('X'),
  Std: agg.std('X'),
  Min: agg.min('X'),
  Max: agg.max('X'),
};

test.each(['float64', 'int32', 'int64', 'decimal'])('aggregates of the parts of %s groups combine exactly', (X) => {
  const schema = { K: 'bool', Part: 'int8', X, W: 'int8' };
  checkLive({
    sources: [{ schema }],
    modes: ['static', 'edited'],
    seeds: [1, 2],
    cycles: 15,
    anyOrder: true,
    tolerance: 1e-15,
    query(t) {
      const { partials, finals } = splitAggregates(t.columns, specs);
      return aggBy(aggBy(t, partials, ['K', 'Part']), finals, ['K']);
    },
    expected: (rows) => aggBy(table(rows, { schema: { Id: 'int32', ...schema } }), specs, ['K']).toRows(),
  });
});

test('stored partials of version 1 are still written and read', () => {
  const golden = JSON.parse(readFileSync(new URL('fixtures/partials-v1.json', import.meta.url), 'utf8'));
  const source = table({ Part: [0, 0, 1], X: [0.5, -2, 4], W: [1, 2, 3] });
  const { partials, finals } = splitAggregates(source.columns, specs);
  expect(aggBy(source, partials, ['Part']).toRows()).toEqual(golden);
  expect(aggBy(table(golden), finals).toRows()).toEqual(aggBy(source, specs).toRows());
  expect(() => aggBy(table([{ ...golden[0], 'N#0': 'v2 2' }]), finals)).toThrow(/not a partial aggregate/);
});

test.each([agg.median('X'), agg.first('X'), agg.group('X'), agg.countDistinct('X')])('others refuse (%#)', (spec) => {
  expect(() => splitAggregates([{ name: 'X', type: 'float64' }], { A: spec })).toThrow(/"A" cannot be combined/);
});
