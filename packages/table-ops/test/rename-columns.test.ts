import { table } from '@tickframe/table';
import { renameColumns } from '@tickframe/table-ops';
import { checkLive } from '@tickframe/testkit';
import { expect, test } from 'vitest';

test('two columns can swap their names', () => {
  checkLive({
    sources: [{ schema: { A: 'string', B: 'float64' } }],
    seeds: [1],
    query: (t) => renameColumns(t, { A: 'B', B: 'A' }),
    expected: (rows) => rows.map(({ Id, A, B }) => ({ Id, B: A, A: B })),
  });
});

test('a renamed column stays where it stood, and clashes are refused', () => {
  const t = table([{ A: 1, B: 2, C: 3 }]);
  expect(renameColumns(t, [['2024', 'B']]).columns.map(({ name }) => name)).toEqual(['A', '2024', 'C']);
  expect(() => renameColumns(t, { A: 'B' })).toThrow('two columns named "A"');
  expect(() => renameColumns(t, { X: 'B', Y: 'B' })).toThrow('"B" comes twice');
  expect(() => renameColumns(t, { X: 'D' })).toThrow(expect.objectContaining({ code: 'UNKNOWN_COLUMN' }));
});
