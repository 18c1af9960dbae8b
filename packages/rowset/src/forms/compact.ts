import { containerOfRuns } from '../containers/conversions.js';
import { MAX_KEY } from '../keys.js';
import { boundsOf } from '../runs/runs.js';
import { BlockList } from './block-list.js';
import { type Form, MAX_BUILT_RANGES } from './form.js';
import { formOfRuns } from './range-list.js';

/** The same keys in the least room. */
export function compacted(form: Form): Form {
  const { firsts, lasts, containers } = BlockList.from(form);
  const blocks = new BlockList();
  containers.forEach((held, entry) =>
    blocks.append(firsts[entry], lasts[entry], held && containerOfRuns(boundsOf(held))),
  );
  const bounds: number[] = [];
  if (!form.forEachRange(0, MAX_KEY, (first, last) => bounds.push(first, last) <= 2 * MAX_BUILT_RANGES)) return blocks;
  const list = formOfRuns(bounds.slice());
  return list.bytesUsed <= blocks.bytesUsed ? list : blocks;
}
