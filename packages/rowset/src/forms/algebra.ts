import { BLOCK_SIZE } from '../containers/container.js';
import { MAX_KEY, type RangeVisitor } from '../keys.js';
import { DIFFERENCE, INTERSECTION, type Operation, RIGHT, UNION } from '../operation.js';
import { combineRuns, pushRun } from '../runs/bounds.js';
import { boundsOf } from '../runs/runs.js';
import { BlockList } from './block-list.js';
import { combineBlocks, keepsNoBlock } from './combine-blocks.js';
import { FormBuilder } from './form-builder.js';
import type { Form } from './form.js';
import { formOfRuns, RangeList } from './range-list.js';

/** Up to this many keys are looked up in the other set, which is cheaper than turning a list into blocks. */
const MAX_PROBED_KEYS = 4096;
/** A list takes another's runs one by one when it has this many times more, and is otherwise merged with it. */
const MERGE_RATIO = 4;

/** A new form, which may share containers with the two. */
export function combine(left: Form, right: Form, operation: Operation): Form {
  if (operation === INTERSECTION && right.size < left.size) return combine(right, left, operation);
  const leftIsBlocks = left instanceof BlockList;
  const rightIsBlocks = right instanceof BlockList;
  if (!leftIsBlocks && !rightIsBlocks) return formOfRuns(combineRuns(boundsOf(left), boundsOf(right), operation));
  if (leftIsBlocks !== rightIsBlocks && (operation & RIGHT) === 0 && left.size <= MAX_PROBED_KEYS) {
    return probe(left, right, operation === INTERSECTION);
  }
  return combineBlocks(BlockList.from(left), BlockList.from(right), operation).settled();
}

/** Adds or deletes the keys of `other`, writing to `target`, at a cost that follows `other`. */
export function writeAll(target: Form, other: Form, present: boolean): Form {
  if (target instanceof BlockList) {
    if (target.writeAll(other, present)) return target.settled();
  } else if (!(other instanceof BlockList)) {
    if (!(other instanceof RangeList)) {
      return present ? target.addRange(other.first, other.last) : target.deleteRange(other.first, other.last);
    }
    if (target instanceof RangeList && target.maxRuns > MERGE_RATIO * other.maxRuns) {
      const { bounds } = other;
      let form: Form = target;
      for (let at = 0; at < bounds.length; at += 2) {
        form = present ? form.addRange(bounds[at], bounds[at + 1]) : form.deleteRange(bounds[at], bounds[at + 1]);
      }
      return form;
    }
  }
  return combine(target, other, present ? UNION : DIFFERENCE);
}

export function isSubset(left: Form, right: Form): boolean {
  if (left === right || left.size > right.size) return left === right;
  if (left instanceof BlockList) return keepsNoBlock(left, BlockList.from(right), DIFFERENCE);
  return left.forEachRange(0, MAX_KEY, (first, last) => right.hasRange(first, last));
}

export function isDisjoint(left: Form, right: Form): boolean {
  if (left instanceof BlockList && right instanceof BlockList) return keepsNoBlock(left, right, INTERSECTION);
  const walksLeft = right instanceof BlockList || (!(left instanceof BlockList) && left.size <= right.size);
  const searched = walksLeft ? right : left;
  return (walksLeft ? left : right).forEachRange(0, MAX_KEY, (first, last) => !overlaps(searched, first, last));
}

export function overlaps(form: Form, first: number, last: number): boolean {
  const next = form.ceiling(first);
  return next >= 0 && next <= last;
}

export function shifted(form: Form, delta: number): Form {
  if (form instanceof BlockList && delta % BLOCK_SIZE === 0) return form.clone(delta);
  const builder = new FormBuilder();
  form.forEachRange(0, MAX_KEY, (first, last) => builder.push(first + delta, last + delta));
  return builder.build();
}

/** The keys of `small` that are `present` in `other`, or that are not. */
function probe(small: Form, other: Form, present: boolean): Form {
  const bounds = boundsOf(small);
  const result: number[] = [];
  let next = 0;
  const visit: RangeVisitor = (first, last) => {
    if (present) pushRun(result, first, last);
    else if (first > next) result.push(next, first - 1);
    next = last + 1;
  };
  for (let at = 0; at < bounds.length; at += 2) {
    const first = bounds[at];
    const last = bounds[at + 1];
    if (first === last) {
      if (other.has(first) === present) result.push(first, last);
    } else {
      next = first;
      other.forEachRange(first, last, visit);
      if (!present && next <= last) result.push(next, last);
    }
  }
  return formOfRuns(result);
}
