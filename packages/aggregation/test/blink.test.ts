import { agg, aggBy, firstBy, lastBy, selectDistinct } from '@tickframe/aggregation';
import { blinkTable, table } from '@tickframe/table';
import { assertSameRows, Random, randomValue, UpdateValidator } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

const schema = { K: 'string', X: 'float64', N: 'int8', S: 'string', T: 'timestamp' };
const specs = {
  Rows: agg.count(),
  Sum: agg.sum('X'),
  Min: agg.min('S'),
  Max: agg.max('X'),
  Median: agg.median('N'),
  Set: agg.distinct('N'),
  First: agg.first('T'),
  Last: agg.last('S'),
  Frozen: agg.freeze('X'),
  Low: agg.sortedFirst('X', 'N'),
  High: agg.sortedLast('X', 'N'),
};

test.each([
  ['aggBy', (t) => aggBy(t, specs, ['K'])],
  ['firstBy', (t) => firstBy(t, ['K'])],
  ['lastBy', (t) => lastBy(t, ['K'])],
  ['selectDistinct', (t) => selectDistinct(t, ['K', 'N'])],
])('%s covers every row since it was made', (_, query) => {
  const random = new Random(1);
  const graph = new UpdateGraph({ manual: true });
  const source = blinkTable(schema, { graph });
  const makeRow = () =>
    Object.fromEntries(Object.entries(schema).map(([name, type]) => [name, randomValue(type, random)]));
  source.add([makeRow()]);
  graph.tick();
  const seen = [makeRow(), makeRow()];
  source.add(seen);
  graph.tick();
  const result = query(source);
  const validator = new UpdateValidator(result);
  for (let cycle = 0; cycle < 25; cycle++) {
    const rows = Array.from({ length: random.below(3) * 4 }, makeRow);
    seen.push(...rows);
    source.add(rows);
    graph.tick();
    validator.check();
    assertSameRows(result.toRows(), query(table(seen, { schema })).toRows());
  }
});

test.each([agg.group('X'), agg.formula(['X'], (xs) => xs.length)])('what would keep every row refuses (%#)', (spec) => {
  const source = blinkTable(schema, { graph: new UpdateGraph({ manual: true }) });
  expect(() => aggBy(source, { A: spec })).toThrow(/"A" would keep every row/);
});
