import { agg } from 'tickframe';
import { test } from 'vitest';
import { casesOf, checkLoad } from './check-load.js';
import { FEW, KINDS } from './kinds.js';
import { groupsOf, keyText, summaries } from './naive.js';

/** Every row of a hierarchy, with what `describe` says of it. */
function opened(hierarchy, describe) {
  const expansions = [{ node: null, action: 'expandAll' }];
  return { toRows: () => hierarchy.snapshot({ expansions }).rows.flatMap(describe) };
}

const KEYS = ['a range that stops being small', 'int64 at its ends', 'decimals that outgrow their word', 'few texts'];

test.each(casesOf(KEYS))('a rollup by %s (seed %i)', (name, seed) => {
  const specs = { Count: agg.count(), Last: agg.last('Id'), Kinds: agg.countDistinct('K') };
  const summarize = (group) => ({
    Count: group.length,
    Last: group.at(-1).Id,
    Kinds: groupsOf(
      group.filter(({ K }) => K !== null),
      ['K'],
    ).size,
  });
  const rollup = {
    verb: (t) => opened(t.rollup(specs, ['N', 'K']), ({ depth, values }) => ({ depth, ...values })),
    model: (rows) =>
      [[], ['N'], ['N', 'K']].flatMap((keys, depth) =>
        summaries(rows, keys, summarize).map((row) => ({ depth, N: null, K: null, ...row })),
      ),
    sortBy: ['depth', 'N', 'K'],
  };
  const constituents = {
    verb: (t) =>
      opened(t.rollup({ Count: agg.count() }, ['K'], { constituents: true }), ({ depth, node, values }) =>
        depth === 2 ? { Id: values.Id, Group: node[0] } : [],
      ),
    model: (rows) => rows.map(({ Id, K }) => ({ Id, Group: K })),
    sortBy: ['Id'],
  };
  const queries = seed % 4 === 3 ? { constituents } : { rollup };
  checkLoad({ seed, sources: [{ size: 6000, columns: { N: FEW, K: KINDS[name] } }], queries });
});

/** The id of each row of a tree: a formula and its model. */
const IDS = {
  'ascending integers': ['X', (n) => n],
  'scattered int64': ['int64(X) * X * 1000003', (n) => BigInt(n) ** 2n * 1000003n],
  texts: ["'row ' + string(X)", (n) => `row ${n}`],
};

test.each(casesOf(Object.keys(IDS)))('a tree of %s (seed %i)', (name, seed) => {
  const [formula, idOf] = IDS[name];
  const parentOf = ({ Id, N }) => Math.floor(Id / 9) - N - 1;
  const tree = {
    verb(t) {
      const numbers = t.updateView({ Above: 'int32(floor(Id / 9) - N - 1)' });
      const linked = numbers.updateView({
        Own: formula.replaceAll('X', 'Id'),
        Parent: `Above < 0 ? null : ${formula.replaceAll('X', 'Above')}`,
      });
      return opened(linked.tree({ id: 'Own', parent: 'Parent' }), ({ depth, node }) => ({ depth, node }));
    },
    model(rows) {
      const ids = new Set(rows.map(({ Id }) => Id));
      const children = groupsOf(
        rows.map((row) => ({ Id: row.Id, Parent: ids.has(parentOf(row)) ? parentOf(row) : null })),
        ['Parent'],
      );
      const under = (parent, depth) =>
        (children.get(keyText(parent)) ?? []).flatMap(({ Id }) => [{ depth, node: idOf(Id) }, ...under(Id, depth + 1)]);
      return under(null, 0);
    },
  };
  checkLoad({ seed, sources: [{ size: 6000, columns: { N: FEW } }], queries: { tree } });
});
