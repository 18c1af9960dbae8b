// A dictionary gives the code of a text that has left to the next new one. Whatever remembers codes must notice.
import { Random } from '@tickframe/testkit';
import { agg, inputTable, scope, table, UpdateGraph } from 'tickframe';
import { expect, test } from 'vitest';
import { compare, SEEDS } from './check-load.js';
import { groupsOf, sorted, summaries } from './naive.js';

test.each(SEEDS)('verbs follow texts that keep being replaced by others (seed %i)', (seed) =>
  scope(() => {
    const random = new Random(seed);
    const graph = new UpdateGraph({ manual: true });
    const input = inputTable({ Id: 'int32', A: 'string', B: 'string' }, { keys: ['Id'], graph });
    const rows = Array.from({ length: 5000 }, (_, Id) => ({ Id, A: `m${random.below(30)}`, B: `b${Id % 3}` }));
    input.add(rows);
    graph.tick();
    const rename = (from, A) => {
      const edited = rows.filter((row) => row.A === from).map((row) => Object.assign(row, { A }));
      input.add(edited);
    };
    // The verbs are built while the dictionary has free codes.
    for (let n = 1; n < 10; n++) rename(`m${n}`, 'm0');
    graph.tick();
    const wanted = Array.from({ length: 200 }, (_, n) => `${'az'[n % 2]}${n}`).filter(() => random.chance(0.5));
    const found = input.whereIn(table({ A: wanted }), ['A']).aggBy({ Count: agg.count() }, ['A']);
    const top = input.sort('A').head(5);
    const joined = input.updateView({ C: "upper(A) + '/' + B" }).aggBy({ Count: agg.count() }, ['C', 'B']);
    const counts = (group) => ({ Count: group.length });
    for (let n = 0; n < 150; n++) {
      // At first only some rows change, so a code is given out though none is freed.
      if (n < 5) input.add([Object.assign(random.pick(rows), { A: wanted[n] })]);
      else rename(random.pick(rows).A, `${'az'[n % 2]}${n}`);
      graph.tick();
      if (n > 5 && n % 24 > 0) continue;
      compare(
        found.toRows(),
        summaries(
          rows.filter(({ A }) => wanted.includes(A)),
          ['A'],
          counts,
        ),
        { sortBy: ['A'] },
      );
      compare(top.toRows(), sorted(rows, { A: 'asc' }).slice(0, 5));
      const withC = rows.map(({ A, B }) => ({ C: `${A.toUpperCase()}/${B}`, B }));
      compare(joined.toRows(), summaries(withC, ['C', 'B'], counts), { sortBy: ['C'] });
    }
  }),
);

test.each([[['A']], [['A', 'B']]])('the texts of initial groups meet those of a static table, by %j', (keys) => {
  const texts = [null, '', 'x'.repeat(65), ...Array.from({ length: 9000 }, (_, n) => `S${n}`)];
  const rowsOf = (names) => names.map((A) => ({ A, B: 1 }));
  const [initial, rows] = [rowsOf(texts.slice(0, 8500)), rowsOf([...texts.toReversed(), ...texts.slice(0, 5)])];
  const groups = groupsOf([...initial, ...rows], keys);
  const result = table(rows).aggBy({ Count: agg.count() }, keys, { initialGroups: table(initial) });
  expect(result.toColumns()).toMatchObject({
    A: [...groups.values()].map(([{ A }]) => A),
    Count: [...groups.values()].map((group, slot) => group.length - Number(slot < initial.length)),
  });
});
