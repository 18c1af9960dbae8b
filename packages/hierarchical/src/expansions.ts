import { Table, type UnknownRow } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';
import { ROOT } from './forest/forest.js';
import { Outline } from './forest/outline.js';
import { closeOf, openOf } from './forest/tour.js';
import type { HierarchyNode } from './hierarchy-node.js';
import type { Expansion, ExpansionAction, SnapshotOptions } from './snapshot-types.js';

/** What the directives come to for one shape of one hierarchy. */
interface Resolved {
  readonly hierarchy: HierarchyNode;
  readonly version: number;
  readonly byNode: Map<number, Expansion>;
  outline?: Outline;
}

/** Directives by label, so that they follow their nodes. They are resolved again only when the shape changes. */
export class Expansions {
  private readonly all: Set<Expansion>;
  private resolved?: Resolved;

  constructor(list: readonly Expansion[] = []) {
    this.all = new Set(list);
  }

  outline(hierarchy: HierarchyNode): Outline {
    const resolved = this.resolve(hierarchy);
    return (resolved.outline ??= new Outline(hierarchy.forest, actionsOf(resolved)));
  }

  isExpanded(hierarchy: HierarchyNode, label: unknown): boolean {
    const { forest } = hierarchy;
    const node = hierarchy.find(label);
    if (node < 0 || forest.childCount(node) === 0) return false;
    const { byNode } = this.resolve(hierarchy);
    // The first two cases spare a program that opens many rows in turn from making an outline for each.
    if (byNode.has(node)) return byNode.get(node)!.action !== 'contract';
    const inherited = node === hierarchy.openByDefault() ? undefined : byNode.get(forest.parentOf(node));
    return inherited === undefined ? this.outline(hierarchy).isExpanded(node) : inherited.action === 'expandAll';
  }

  /** Replaces the directive of a node, and with `descendants` drops those under it. */
  set(hierarchy: HierarchyNode, expansion: Expansion, descendants: boolean): void {
    const resolved = this.resolve(hierarchy);
    const { byNode } = resolved;
    const node = hierarchy.find(expansion.node);
    this.all.add(expansion);
    if (node < 0) return;
    for (const replaced of descendants ? within(hierarchy, node, byNode.keys()) : [node]) {
      this.all.delete(byNode.get(replaced)!);
      byNode.delete(replaced);
    }
    byNode.set(node, expansion);
    resolved.outline = undefined;
  }

  private resolve(hierarchy: HierarchyNode): Resolved {
    const { version } = hierarchy.forest;
    if (this.resolved?.hierarchy === hierarchy && this.resolved.version === version) return this.resolved;
    const byNode = new Map<number, Expansion>();
    for (const expansion of this.all) {
      const node = hierarchy.find(expansion.node);
      if (node < 0) continue;
      if (byNode.has(node)) this.all.delete(byNode.get(node)!);
      byNode.set(node, expansion);
    }
    return (this.resolved = { hierarchy, version, byNode });
  }
}

function actionsOf({ hierarchy, byNode }: Resolved): Map<number, ExpansionAction> {
  const actions = new Map<number, ExpansionAction>();
  for (const [node, { action }] of byNode) actions.set(node, action);
  if (actions.get(ROOT) === 'expandAll') return actions;
  const open = hierarchy.openByDefault();
  if (open >= 0 && !actions.has(open)) actions.set(open, 'expand');
  return actions.set(ROOT, 'expand');
}

/** Those of `nodes` that are `top` or lie under it. */
function within({ forest: { tour } }: HierarchyNode, top: number, nodes: Iterable<number>): number[] {
  const treap = tour.treapOf(openOf(top));
  const first = tour.gapBefore(openOf(top)).position;
  const last = tour.gapBefore(closeOf(top)).position;
  return [...nodes].filter((node) => {
    const { position } = tour.gapBefore(openOf(node));
    return position >= first && position < last && tour.treapOf(openOf(node)) === treap;
  });
}

const ACTIONS: readonly unknown[] = ['expand', 'expandAll', 'contract'];

/** Checks and copies what a user gave. A table is read as it is now. */
export function expansionsOf(hierarchy: HierarchyNode, given: SnapshotOptions['expansions']): Expansions {
  const list: unknown = given instanceof Table ? expansionsIn(hierarchy, given) : given;
  if (!Array.isArray(list)) throw invalidArgument('expansions', 'a list or a table', list);
  return new Expansions(
    list.map((expansion: Partial<Expansion> | null) => {
      const { node, action } = expansion ?? {};
      if (node === undefined) throw invalidArgument('An expansion', 'an object with a node and an action', expansion);
      if (!ACTIONS.includes(action)) throw invalidArgument('An action', "'expand', 'expandAll' or 'contract'", action);
      return { node: Array.isArray(node) ? [...node] : node, action: action! };
    }),
  );
}

function expansionsIn(hierarchy: HierarchyNode, table: Table): UnknownRow[] {
  if (table.columns.some(({ name }) => name === 'node')) return table.toRows({ columns: ['node', 'action'] });
  const { action } = table.toColumns({ columns: ['action'] });
  return hierarchy.labelsIn(table).map((node, i) => ({ node, action: action[i] }));
}
