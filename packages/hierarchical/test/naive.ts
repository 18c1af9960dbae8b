import { withChunkSize } from '@tickframe/chunk';
import { scope } from '@tickframe/liveness';
import { assertSameRows, EditGenerator, Random, sameValue, withRandomShifts } from '@tickframe/testkit';
import { UpdateGraph } from '@tickframe/update-graph';
import { expect } from 'vitest';

/** The rows that nested `{ node, values, children }` items show, straight from the rules. */
export function flatten(items, expansions, depth = 0, inherited = actionOf(null, expansions)) {
  return items.flatMap(({ node, values, children, byDefault }) => {
    const own = actionOf(node, expansions) ?? (inherited === 'expandAll' ? undefined : byDefault);
    const hasChildren = children.length > 0;
    const isExpanded = hasChildren && (own === undefined ? inherited === 'expandAll' : own !== 'contract');
    const row = { node, depth, hasChildren, isExpanded, values };
    return [row, ...(isExpanded ? flatten(children, expansions, depth + 1, own ?? inherited) : [])];
  });
}

const actionOf = (node, expansions) => expansions.findLast((expansion) => sameValue(expansion.node, node))?.action;

export const everything = [{ node: null, action: 'expandAll' }];

export function randomExpansions(items, random) {
  const nodes = [null, ...flatten(items, everything).map(({ node }) => node)];
  return Array.from({ length: random.below(random.pick([3, 30])) }, () => ({
    node: nodes[random.below(random.chance(0.4) ? Math.min(3, nodes.length) : nodes.length)],
    action: random.pick(['expand', 'expand', 'expandAll', 'expandAll', 'contract']),
  }));
}

export function expectSnapshot({ size, rows }, expected, start = 0, end = Infinity) {
  assertSameRows(rows, expected.slice(start, end), { tolerance: 1e-12 });
  expect(size).toBe(expected.length);
}

/** `start` makes what is tested and returns its check, which runs after every cycle. At the end no node may be left. */
export function underRandomEdits(seed, description, start) {
  const graph = new UpdateGraph({ manual: true });
  const random = new Random(seed);
  withChunkSize(seed % 3 === 0 ? 3 : 4096, () =>
    scope(() => {
      const generator = new EditGenerator(description, random, graph);
      generator.append(random.pick([0, 20, 90]));
      graph.tick();
      const check = start(seed % 2 === 0 ? generator.table : withRandomShifts(generator.table, random), random);
      for (let cycle = 0; cycle < 40; cycle++) {
        check(generator.rows);
        generator.edit(random.chance(0.04) ? 100 : 8);
        graph.tick();
      }
    }),
  );
  expect(graph.stats().nodes).toEqual([]);
}

/** Makes one random change of expansion to a view, and returns the directives that now describe it. */
export function randomToggle(view, items, expansions, random) {
  const shown = flatten(items, expansions);
  if (shown.length === 0 || random.chance(0.1)) {
    const all = random.chance(0.7);
    view[all ? 'expandAll' : 'collapseAll']();
    return all ? everything : [];
  }
  const position = random.below(shown.length);
  const { node, isExpanded, hasChildren } = shown[position];
  const row = random.chance(0.5) ? position : shown[position];
  expect(view.isExpanded(row)).toBe(isExpanded);
  if (!hasChildren) return expansions;
  if (random.chance(0.3)) {
    view.expand(row, true);
    const all = flatten(items, everything);
    const at = all.findIndex((other) => sameValue(other.node, node));
    const end = all.findIndex(({ depth }, i) => i > at && depth <= all[at].depth);
    const under = all.slice(at, end < 0 ? undefined : end);
    const kept = expansions.filter((expansion) => !under.some((other) => sameValue(other.node, expansion.node)));
    return [...kept, { node, action: 'expandAll' }];
  }
  view.setExpanded(row, !isExpanded);
  return [...expansions, { node, action: isExpanded ? 'contract' : 'expand' }];
}
