import { grown } from '@tickframe/chunk/internal';

// A token is the offset of its fields in one array. Offset 0 stands for none.
const LEFT = 0;
const RIGHT = 1;
const UP = 2;
const PRIORITY = 3;
/** Of the tokens in a treap: their number, their change in level, the lowest level after one, and how often it is reached. */
const SIZE = 4;
const RISE = 5;
const LOW = 6;
const LOW_COUNT = 7;
const FIELDS = 8;
const FAR = 2 ** 30;

export const openOf = (node: number): number => 2 * FIELDS * (node + 1);
export const closeOf = (node: number): number => openOf(node) + FIELDS;
/** Tokens numbered from 0, with no gaps. */
export const indexOfToken = (token: number): number => (token >> 3) - 2;
const nodeOfToken = (token: number): number => (token >> 4) - 1;
const stepOf = (token: number): number => ((token & FIELDS) === 0 ? 1 : -1);

/** A gap between two tokens. */
export interface Gap {
  /** How many tokens come before it. */
  readonly position: number;
  /** How many nodes are open there. */
  readonly level: number;
}

/** How many nodes open before a gap. */
export const opensBefore = ({ position, level }: Gap): number => (position + level) / 2;

/**
 * Trees written as nested brackets: a node is an opening token, its children and a closing token. Each tree's tokens are
 * held in order in a treap with running totals, so moving or measuring a subtree costs O(log n) whatever its width or
 * depth. The methods recurse on the treap, which is balanced, and never on the tree.
 */
export class Tour {
  /** Tokens whose totals have been worked out. Tests use it to show that cost follows the change. */
  work = 0;
  private fields = new Int32Array(0);

  /** Replaces everything with no tree at all, and makes room for nodes below `limit`. */
  reset(limit: number): void {
    this.fields = new Int32Array(openOf(limit));
    this.fields[LOW] = FAR;
  }

  /** Whether a node has been built into a tree since the last reset. */
  has(node: number): boolean {
    return this.fields[openOf(node) + SIZE] !== 0;
  }

  /** Builds one tree in linear time. `next` gives the token after the one that it is passed, or 0 at the end. */
  build(first: number, next: (token: number) => number): void {
    const { fields } = this;
    const spine: number[] = [];
    for (let token = first; token !== 0; token = next(token)) {
      const priority = (fields[token + PRIORITY] = priorityOf(token));
      while (spine.length > 0 && fields[spine[spine.length - 1] + PRIORITY] < priority) {
        fields[token + LEFT] = this.total(spine.pop()!);
      }
      if (spine.length > 0) fields[spine[spine.length - 1] + RIGHT] = token;
      spine.push(token);
    }
    while (spine.length > 0) this.total(spine.pop()!);
  }

  /** Makes a node and its descendants a tree of their own. A node that is new becomes a leaf. */
  detach(node: number): void {
    const open = openOf(node);
    const close = closeOf(node);
    this.fields = grown(this.fields, close + FIELDS);
    if (!this.has(node)) return this.build(open, (token) => (token === open ? close : 0));
    const before = this.split(open, LEFT);
    this.join(before, this.split(close, RIGHT));
  }

  /** Puts the tree whose top is `node` in front of a token of another tree. */
  attach(node: number, token: number): void {
    const before = this.split(token, LEFT);
    const after = this.treapOf(token);
    this.join(this.join(before, this.treapOf(openOf(node))), after);
  }

  /** It is the same for all the tokens of one tree, until the next change. */
  treapOf(token: number): number {
    const { fields } = this;
    while (fields[token + UP] !== 0) token = fields[token + UP];
    return token;
  }

  gapBefore(token: number): Gap {
    const { fields } = this;
    let position = fields[fields[token + LEFT] + SIZE];
    let level = fields[fields[token + LEFT] + RISE];
    for (let up = fields[token + UP]; up !== 0; token = up, up = fields[up + UP]) {
      if (fields[up + RIGHT] !== token) continue;
      position += fields[up + SIZE] - fields[token + SIZE];
      level += fields[up + RISE] - fields[token + RISE];
    }
    return { position, level };
  }

  gapAfter(token: number): Gap {
    const { position, level } = this.gapBefore(token);
    return { position: position + 1, level: level + stepOf(token) };
  }

  /** The node that opens after `index` others have, and how many ancestors it has. */
  nthNode(treap: number, index: number): { node: number; level: number } {
    const { fields } = this;
    for (let token = treap, level = 0; ;) {
      const left = fields[token + LEFT];
      const opens = (fields[left + SIZE] + fields[left + RISE]) >> 1;
      if (index < opens) {
        token = left;
        continue;
      }
      const step = stepOf(token);
      level += fields[left + RISE];
      if (index === opens && step === 1) return { node: nodeOfToken(token), level };
      index -= opens + (step === 1 ? 1 : 0);
      level += step;
      token = fields[token + RIGHT];
    }
  }

  /** How many siblings lie between two gaps among the children of one node. */
  countSiblings(treap: number, from: Gap, to: Gap): number {
    const search = { from, end: to.position, skip: FAR };
    this.findSibling(treap, 0, 0, search);
    return FAR - search.skip;
  }

  /** The sibling that comes `index` places after a gap. There must be one. */
  nthSibling(treap: number, from: Gap, index: number): number {
    return nodeOfToken(this.findSibling(treap, 0, 0, { from, end: FAR, skip: index }));
  }

  /** A sibling closes wherever the level comes back to that of `from`. This counts `skip` down over such tokens. */
  private findSibling(
    token: number,
    start: number,
    level: number,
    search: { readonly from: Gap; readonly end: number; skip: number },
  ): number {
    const { fields } = this;
    const { from, end } = search;
    const stop = start + fields[token + SIZE];
    if (token === 0 || start >= end || stop <= from.position) return 0;
    if (start >= from.position && stop <= end && level + fields[token + LOW] >= from.level) {
      const count = level + fields[token + LOW] === from.level ? fields[token + LOW_COUNT] : 0;
      if (count <= search.skip) {
        search.skip -= count;
        return 0;
      }
    }
    const left = fields[token + LEFT];
    const found = this.findSibling(left, start, level, search);
    if (found !== 0) return found;
    start += fields[left + SIZE];
    level += fields[left + RISE] + stepOf(token);
    if (start >= from.position && start < end && level === from.level && search.skip-- === 0) return token;
    return this.findSibling(fields[token + RIGHT], start + 1, level, search);
  }

  /** Cuts off all that lies to one side of a token, and returns it as a treap. */
  private split(token: number, side: typeof LEFT | typeof RIGHT): number {
    const { fields } = this;
    const other = LEFT + RIGHT - side;
    let cut = fields[token + side];
    fields[token + side] = 0;
    let kept = this.total(token);
    for (let up = fields[token + UP]; up !== 0; token = up, up = fields[up + UP]) {
      if (fields[up + other] === token) {
        fields[up + other] = cut;
        cut = this.total(up);
      } else {
        fields[up + side] = kept;
        kept = this.total(up);
      }
    }
    fields[cut + UP] = fields[kept + UP] = 0;
    return cut;
  }

  private join(first: number, second: number): number {
    if (first === 0 || second === 0) return first + second;
    const { fields } = this;
    if (fields[first + PRIORITY] > fields[second + PRIORITY]) {
      fields[first + RIGHT] = this.join(fields[first + RIGHT], second);
      return this.total(first);
    }
    fields[second + LEFT] = this.join(first, fields[second + LEFT]);
    return this.total(second);
  }

  /** Works out a token's totals from its two branches, and points those at it. */
  private total(token: number): number {
    const { fields } = this;
    const left = fields[token + LEFT];
    const right = fields[token + RIGHT];
    const here = fields[left + RISE] + stepOf(token);
    const leftLow = fields[left + LOW];
    const rightLow = here + fields[right + LOW];
    const low = Math.min(leftLow, here, rightLow);
    fields[left + UP] = fields[right + UP] = token;
    fields[token + SIZE] = fields[left + SIZE] + 1 + fields[right + SIZE];
    fields[token + RISE] = here + fields[right + RISE];
    fields[token + LOW] = low;
    fields[token + LOW_COUNT] =
      (leftLow === low ? fields[left + LOW_COUNT] : 0) +
      (here === low ? 1 : 0) +
      (rightLow === low ? fields[right + LOW_COUNT] : 0);
    this.work++;
    return token;
  }
}

function priorityOf(token: number): number {
  let bits = Math.imul(token ^ (token >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
