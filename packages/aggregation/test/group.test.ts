import { agg, aggBy } from '@tickframe/aggregation';
import { inputTable, table } from '@tickframe/table';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';
import { checkSpecs } from './checks.js';

test.each(['bool', 'string', 'timestamp', 'list'])('group and formula of %s', (type) => {
  const describe = (ids, values) => JSON.stringify([ids, values]);
  const specs = { All: agg.group('V'), Text: agg.formula(['Id', 'V'], describe, 'string') };
  checkSpecs(
    { V: type },
    specs,
    (group) => {
      const [ids, All] = ['Id', 'V'].map((name) => group.map((row) => row[name]));
      return { All, Text: describe(ids, All) };
    },
    { cycles: 12 },
  );
});

test('lists carry the type of their elements', () => {
  const lists = aggBy(table({ T: [new Date(0)] }), { All: agg.group('T'), Set: agg.distinct('T') });
  const last = aggBy(lists, { All: agg.last('All'), Set: agg.freeze('Set') });
  expect(['All', 'Set'].map((name) => last.column(name).elementType)).toEqual(['timestamp', 'timestamp']);
});

test('a copy of a list is not touched by later edits', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', X: 'float64' }, { keys: ['Id'], graph });
  const lists = aggBy(source, { All: agg.group('X'), Set: agg.distinct('X') });
  const Id = Array.from({ length: 300 }, (_, i) => i);
  source.add({ Id, X: Id });
  graph.tick();
  const stored = ['All', 'Set'].map((name) => lists.column(name).getStored(0));
  source.add({ Id, X: Id.map((id) => -id - 1) });
  graph.tick();
  expect(stored.map((list) => [...list])).toEqual([Id, Id]);
});

test('a formula that throws or gives the wrong type names its column', () => {
  const run = (fn, type) => () => aggBy(table({ X: [1] }), { F: agg.formula(['X'], fn, type) });
  expect(run(() => JSON.parse('{'))).toThrow(/Column "F": the aggregate threw/);
  expect(run(() => 'text')).toThrow(/Column "F"/);
  expect(run(() => null, 'int32!')).toThrow(/gave null, but its type is 'int32!'/);
});
