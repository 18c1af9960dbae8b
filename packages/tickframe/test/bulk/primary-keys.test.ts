import { Random } from '@tickframe/testkit';
import { inputTable, UpdateGraph } from 'tickframe';
import { test } from 'vitest';
import { casesOf, compare } from './check-load.js';
import { KINDS } from './kinds.js';
import { keyOf } from './naive.js';

const KEYS = [
  'ascending integers',
  'int64 that outgrows a double',
  'decimals that outgrow their word',
  'many texts',
  'few texts + whole doubles, and then any',
];

test.each(casesOf(KEYS))('a primary key of %s (seed %i)', (name, seed) => {
  const kinds = name.split(' + ').map((kind) => KINDS[kind]);
  const keys = kinds.map((_, i) => `K${i}`);
  const each = (make) => Object.fromEntries(kinds.map((kind, i) => [keys[i], make(kind)]));
  const random = new Random(seed);
  const graph = new UpdateGraph({ manual: true });
  using input = inputTable({ ...each(({ type }) => type), Id: 'int32' }, { keys, graph });
  const model = new Map();
  let id = 0;
  const rowsOf = (size, lateFrom) =>
    Array.from({ length: size }, (_, i) => ({
      ...each((kind) => kind[i >= lateFrom && random.chance(0.3) ? 'late' : 'early'](random, id)),
      Id: id++,
    })).filter((row) => keys.every((key) => row[key] !== null));
  for (const [size, lateFrom] of [
    [6000, seed % 2 === 0 ? 4500 : Infinity],
    [30, 0],
    [5000, 0],
  ]) {
    const rows = rowsOf(size, lateFrom);
    input.add(rows);
    for (const row of rows) model.set(keyOf(row, keys), row);
    graph.tick();
    compare(input.toRows(), [...model.values()]);
    const going = [...model.values()].filter(() => random.chance(0.4));
    input.remove(going);
    for (const row of going) model.delete(keyOf(row, keys));
    graph.tick();
    compare(input.toRows(), [...model.values()]);
  }
});
