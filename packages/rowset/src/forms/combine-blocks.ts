import { combineContainers } from '../containers/combine-containers.js';
import { BLOCK_LAST, type Container } from '../containers/container.js';
import { OffsetArena } from '../containers/offset-arena.js';
import { TinyContainer } from '../containers/tiny-container.js';
import { BOTH, INTERSECTION, LEFT, type Operation, RIGHT, UNION } from '../operation.js';
import { BlockList } from './block-list.js';

/** Gets an entry of a result, whose container may be `borrowed` from one of the sets. False stops the walk. */
type EntryVisitor = (first: number, last: number, container: Container | null, borrowed: boolean) => boolean;

export function combineBlocks(left: BlockList, right: BlockList, operation: Operation): BlockList {
  const result = new BlockList();
  sweep(left, right, operation, (first, last, container, borrowed) => {
    if (borrowed && container !== null) container.shared = true;
    result.append(first, last, container);
    return true;
  });
  return result;
}

/** Stops at the first block that the operation would keep a key of. */
export function keepsNoBlock(left: BlockList, right: BlockList, operation: Operation): boolean {
  return sweep(left, right, operation, (_first, _last, container) => container?.size === 0);
}

/** Entries that the operation cannot keep are skipped by search, so a small set costs little against a large one. */
function sweep(left: BlockList, right: BlockList, operation: Operation, visit: EntryVisitor): boolean {
  const arena = new OffsetArena();
  const visitCommon = (first: number, last: number, a: Container | null, b: Container | null): boolean => {
    if (a === b) return (operation & BOTH) === 0 || visit(first, last, a, true);
    if (a === null || b === null) {
      if (operation === UNION) return visit(first, last, null, false);
      if (operation === INTERSECTION) return visit(first, last, a ?? b, true);
    }
    return visit(first, last, combineContainers(a ?? fullBlock(), b ?? fullBlock(), operation, arena), false);
  };
  for (let i = 0, j = 0, from = 0; i < left.firsts.length || j < right.firsts.length;) {
    const leftFirst = i < left.firsts.length ? Math.max(from, left.firsts[i]) : Infinity;
    const rightFirst = j < right.firsts.length ? Math.max(from, right.firsts[j]) : Infinity;
    const first = Math.min(leftFirst, rightFirst);
    const last = Math.min(
      leftFirst > first ? leftFirst - 1 : left.lasts[i],
      rightFirst > first ? rightFirst - 1 : right.lasts[j],
    );
    from = last + 1;
    if (leftFirst === rightFirst) {
      if (!visitCommon(first, last, left.containers[i], right.containers[j])) return false;
    } else if ((operation & (leftFirst < rightFirst ? LEFT : RIGHT)) === 0) {
      from = Math.max(leftFirst, rightFirst);
    } else if (!visit(first, last, leftFirst < rightFirst ? left.containers[i] : right.containers[j], true)) {
      return false;
    }
    i = advance(left, i, from);
    j = advance(right, j, from);
  }
  return true;
}

function fullBlock(): Container {
  return new TinyContainer(0, BLOCK_LAST);
}

function advance(blocks: BlockList, entry: number, key: number): number {
  const { lasts } = blocks;
  if (entry === lasts.length || lasts[entry] >= key) return entry;
  return entry + 1 === lasts.length || lasts[entry + 1] >= key ? entry + 1 : blocks.seek(key);
}
