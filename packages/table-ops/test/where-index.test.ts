import { workCounters } from '@tickframe/column-source';
import { inputTable, table, withIndex } from '@tickframe/table';
import { renameColumns, sort, update, where } from '@tickframe/table-ops';
import { checkLive } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect, test } from 'vitest';

const schema = {
  K: 'string',
  X: 'float64',
  F: 'float32',
  N: 'int32',
  L: 'int64',
  D: 'decimal',
  B: 'bool',
  T: 'timestamp',
};
const indexed = (source) => withIndex(source, Object.keys(schema));

function cellsReadBy(action) {
  const before = workCounters.cellsRead;
  action();
  return workCounters.cellsRead - before;
}

test.each([
  [["K == 'a'"], (r) => r.K === 'a'],
  [["K != 'a'", 'N in [1, 2, 3, null]'], (r) => r.K !== 'a' && [1, 2, 3, null].includes(r.N)],
  [['X > 0', 'B == true'], (r) => r.X > 0 && r.B === true],
])('where %j through indexes stays equal to a plain filter', (filters, passes) => {
  checkLive({
    sources: [{ schema }],
    seeds: [1, 2],
    query: (source) => where(indexed(source), ...filters),
    expected: (rows) => rows.filter(passes),
  });
});

test('an index changes no answer, whatever the constant', () => {
  const columns = {
    K: ['a', '', null, 'A'],
    X: [NaN, -0, null, 2 ** 53],
    F: [0.1, 0.5, null, NaN],
    N: [1, 0, null, 2],
    L: [1n, 0n, null, 2n ** 53n + 1n],
    D: ['0.1', '0', null, '1'],
    B: [true, false, null, true],
    T: [0, 1000, null, 1],
  };
  const plain = table(columns, { schema });
  const numbers = ['0', '1', '1.5', '0.1', '0.5', '0 / 0', '9007199254740992', '1e30'];
  const constants = {
    K: ["'a'", "''"],
    B: ['true', 'false'],
    T: ["'1970-01-01T00:00:01Z'", "'1970-01-01T00:00:00.0005Z'"],
  };
  for (const name of Object.keys(schema)) {
    for (const constant of [...(constants[name] ?? numbers), 'null']) {
      for (const form of ['@ == #', '# != @', '@ in [#, null]', '!(@ in [#])']) {
        const filter = form.replace('@', name).replace('#', constant);
        expect(where(indexed(plain), filter).toRows(), filter).toEqual(where(plain, filter).toRows());
      }
    }
  }
});

test('filters on an indexed column read no cells, at the start or as the table ticks', () => {
  const graph = new UpdateGraph({ manual: true });
  const source = inputTable({ Id: 'int32', Sym: 'string' }, { keys: ['Id'], graph });
  const rows = (count, turn) => Array.from({ length: count }, (_, Id) => ({ Id, Sym: `S${(Id + turn) % 100}` }));
  const tick = (count, turn) => {
    source.add(rows(count, turn));
    return cellsReadBy(() => graph.tick());
  };
  tick(10_000, 0);
  const derived = renameColumns(update(withIndex(source, 'Sym'), { Twice: 'Id * 2' }), { Symbol: 'Sym' });
  const upkeep = tick(10, 1);
  const filters = ["Symbol == 'S0'", "Symbol != 'S0'", "Symbol in ['S0', 'S1', 'none']"];
  let results;
  expect(cellsReadBy(() => (results = filters.map((filter) => where(derived, filter))))).toBe(0);
  expect(tick(10, 2)).toBe(upkeep);
  expect(upkeep).toBeLessThan(100);
  expect(results.map(({ size }) => size)).toEqual([99, 9901, 198]);
  expect(cellsReadBy(() => where(source, "Sym == 'S0'"))).toBe(10_000);
  expect(where(sort(derived, { Id: 'desc' }), filters[0]).size).toBe(99);
});

test('withIndex names the column that it cannot index', () => {
  const source = table({ Sym: ['a'], Tags: [['x']] });
  expect(() => withIndex(source, 'Sim')).toThrow(/Sim.*Sym/);
  expect(() => withIndex(source, ['Tags'])).toThrow('"Tags" is a list');
});
