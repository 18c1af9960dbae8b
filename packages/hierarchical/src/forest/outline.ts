import type { ExpansionAction } from '../snapshot-types.js';
import { type Forest, ROOT } from './forest.js';
import { closeOf, type Gap, openOf, opensBefore } from './tour.js';

/** A node as it is shown. */
export interface Line {
  readonly node: number;
  readonly depth: number;
  readonly hasChildren: boolean;
  readonly isExpanded: boolean;
}

/** A node with a directive of its own. */
interface Mark {
  readonly node: number;
  readonly action: ExpansionAction;
  readonly before: Gap;
  readonly after: Gap;
}

/** Rows that follow one another from a gap: every node, all of them open, or siblings alone, open or not. */
interface Run {
  /** The position of its first row. */
  readonly start: number;
  readonly from: Gap;
  readonly descends: boolean;
  readonly isOpen: boolean;
}

/**
 * The rows that a forest shows under some directives, until its shape changes. Making it costs O(log n) for each
 * directive, and reading it O(log n) for each row.
 */
export class Outline {
  size = 0;
  private readonly treap: number;
  /** In the order of the tour. */
  private readonly marks: Mark[];
  private readonly runs: Run[] = [];

  /** `actions` must have one for the root, which opens it. */
  constructor(
    private readonly forest: Forest,
    actions: ReadonlyMap<number, ExpansionAction>,
  ) {
    const { tour } = forest;
    this.treap = tour.treapOf(openOf(ROOT));
    this.marks = [...actions]
      .filter(([node]) => tour.treapOf(openOf(node)) === this.treap)
      .map(([node, action]) => ({
        node,
        action,
        before: tour.gapBefore(openOf(node)),
        after: tour.gapAfter(closeOf(node)),
      }))
      .sort((a, b) => a.before.position - b.before.position);
    this.layOut();
  }

  lines(start: number, end: number): Line[] {
    const { runs } = this;
    const lines: Line[] = [];
    let at = 0;
    for (let high = runs.length; high - at > 1;) {
      const middle = (at + high) >> 1;
      if (runs[middle].start <= start) at = middle;
      else high = middle;
    }
    for (let position = start; position < Math.min(end, this.size); position++) {
      if (runs[at + 1]?.start === position) at++;
      lines.push(this.lineOf(runs[at], position - runs[at].start));
    }
    return lines;
  }

  /** Whether a node shows its children whenever it is shown itself. */
  isExpanded(node: number): boolean {
    const { tour } = this.forest;
    if (this.forest.childCount(node) === 0 || tour.treapOf(openOf(node)) !== this.treap) return false;
    const { position } = tour.gapBefore(openOf(node));
    const nearest = this.marks.findLast(
      ({ before, after }) => before.position <= position && position < after.position,
    )!;
    return nearest.node === node ? nearest.action !== 'contract' : nearest.action === 'expandAll';
  }

  private layOut(): void {
    const [root, ...others] = this.marks;
    /** The open marks around `done`, outermost first. All that is shown before `done` is in a run. */
    const open = [root];
    let done = inside(root.before);
    const finishMark = (): void => {
      const { node, action, before, after } = open.pop()!;
      const showsAllChildren = action === 'expand' && done.position === before.position + 1;
      if (showsAllChildren) this.addRun(this.forest.childCount(node), done, false, false);
      else this.addBetween(done, { position: after.position - 1, level: after.level + 1 }, action);
      done = after;
    };
    for (const mark of others) {
      if (mark.before.position < done.position) continue;
      while (open[open.length - 1].after.position <= mark.before.position) finishMark();
      const outer = open[open.length - 1];
      if (outer.action === 'expand' && this.forest.parentOf(mark.node) !== outer.node) continue;
      const isOpen = mark.action !== 'contract';
      this.addBetween(done, mark.before, outer.action);
      this.addRun(1, mark.before, false, isOpen);
      if (isOpen) open.push(mark);
      done = isOpen ? inside(mark.before) : mark.after;
    }
    while (open.length > 0) finishMark();
  }

  /** Adds the rows between two gaps that have no mark between them that is shown. */
  private addBetween(from: Gap, to: Gap, action: ExpansionAction): void {
    if (from.position === to.position) return;
    if (action === 'expandAll') this.addRun(opensBefore(to) - opensBefore(from), from, true, true);
    else this.addRun(this.forest.tour.countSiblings(this.treap, from, to), from, false, false);
  }

  private addRun(count: number, from: Gap, descends: boolean, isOpen: boolean): void {
    if (count > 0) this.runs.push({ start: this.size, from, descends, isOpen });
    this.size += count;
  }

  private lineOf({ from, descends, isOpen }: Run, index: number): Line {
    const { tour } = this.forest;
    const { node, level } = descends
      ? tour.nthNode(this.treap, opensBefore(from) + index)
      : { node: tour.nthSibling(this.treap, from, index), level: from.level };
    const hasChildren = this.forest.childCount(node) > 0;
    return { node, depth: level - 1, hasChildren, isExpanded: isOpen && hasChildren };
  }
}

/** The gap after the opening token that follows `before`. */
function inside(before: Gap): Gap {
  return { position: before.position + 1, level: before.level + 1 };
}
