import { bitsAt, lowestBit, popCount } from '../containers/bits.js';
import { pushRun } from '../runs/bounds.js';
import { BlockList } from './block-list.js';
import { type Form, MAX_BUILT_RANGES } from './form.js';
import { formOfRuns } from './range-list.js';
import { keepSpecimens } from './specimens.js';

/** Makes a form from ascending keys, which it does not check. Runs are gathered, and turned into blocks in batches. */
export class FormBuilder {
  private bounds: number[] = [];
  private blocks: BlockList | null = null;

  push(first: number, last: number): void {
    if (this.bounds.length >= 2 * MAX_BUILT_RANGES) this.flush();
    pushRun(this.bounds, first, last);
  }

  /** Pushes `first + i` wherever bit `i` of `mask` is set. */
  pushMasked(first: number, mask: Int32Array, count: number): void {
    if (this.blocks !== null || this.bounds.length + boundsIn(mask, count) > MAX_BUILT_RANGES) {
      return this.flush().appendMasked(first, mask, count);
    }
    // Each bit that differs from the one before it starts or ends a run, and gives the next bound.
    const { bounds } = this;
    let inRun = (mask[0] & 1) !== 0 && bounds.length > 0 && bounds[bounds.length - 1] === first - 1 ? 1 : 0;
    if (inRun === 1) bounds.pop();
    for (let start = 0; start < count; start += 32) {
      const length = Math.min(32, count - start);
      const word = bitsAt(mask, start, length);
      let edges = (word ^ ((word << 1) | inRun)) & (-1 >>> (32 - length));
      for (; edges !== 0; edges &= (edges - 1) | 0) {
        bounds.push(first + (start + lowestBit(edges) - inRun));
        inRun ^= 1;
      }
    }
    if (inRun === 1) bounds.push(first + (count - 1));
  }

  /** The blocks so far, for a caller that has a whole one to append. */
  flush(): BlockList {
    if (this.blocks === null) keepSpecimens(FormBuilder);
    const blocks = (this.blocks ??= new BlockList()).appendRuns(this.bounds);
    this.bounds = [];
    return blocks;
  }

  /** Returns the form, and leaves the builder empty. */
  build(): Form {
    const form = this.blocks === null ? formOfRuns(this.bounds) : this.flush().settled();
    this.bounds = [];
    this.blocks = null;
    return form;
  }
}

/** About how many runs start or end in a mask. A short one is not worth counting. */
function boundsIn(mask: Int32Array, count: number): number {
  let bounds = 0;
  for (let i = 0; count > MAX_BUILT_RANGES && i < count >> 5 && bounds <= MAX_BUILT_RANGES; i++)
    bounds += popCount(mask[i] ^ (mask[i] << 1));
  return bounds;
}
