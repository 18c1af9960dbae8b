import { sizeOfRuns } from '../runs/bounds.js';
import { Runs } from '../runs/runs.js';
import { BlockList } from './block-list.js';
import { type Form, MAX_BUILT_RANGES, MAX_WRITTEN_RANGES } from './form.js';
import { NO_KEYS, SingleRange } from './single-range.js';

/** A short list of two or more runs. */
export class RangeList extends Runs implements Form {
  addRange(first: number, last: number): Form {
    if (this.maxRuns > MAX_WRITTEN_RANGES) return BlockList.from(this).addRange(first, last);
    this.insert(first, last);
    return this.maxRuns > 1 ? this : formOfRuns(this.bounds);
  }

  deleteRange(first: number, last: number): Form {
    if (this.maxRuns > MAX_WRITTEN_RANGES) return BlockList.from(this).deleteRange(first, last);
    this.remove(first, last);
    return this.maxRuns > 1 ? this : formOfRuns(this.bounds);
  }

  clone(): Form {
    return new RangeList(this.bounds.slice(), this.size);
  }
}

/** The form may keep `bounds`. */
export function formOfRuns(bounds: number[]): Form {
  if (bounds.length <= 2) return bounds.length === 0 ? NO_KEYS : new SingleRange(bounds[0], bounds[1]);
  if (bounds.length <= 2 * MAX_BUILT_RANGES) return new RangeList(bounds, sizeOfRuns(bounds));
  return new BlockList().appendRuns(bounds);
}
