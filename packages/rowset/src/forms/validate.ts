import { ArrayContainer } from '../containers/array-container.js';
import { BLOCK_LAST, BLOCK_SIZE, blockStart, MAX_ARRAY_SIZE } from '../containers/container.js';
import { rangeError } from '../errors.js';
import { isKey, MAX_KEY } from '../keys.js';
import { BlockList } from './block-list.js';
import type { Form } from './form.js';
import { RangeList } from './range-list.js';
import { NO_KEYS } from './single-range.js';

export function validateForm(form: Form): void {
  ensure(form.size > 0 || form === NO_KEYS, 'an empty set holds storage');
  if (form instanceof RangeList) ensure(form.maxRuns > 1, 'a list has a single run');
  if (form instanceof BlockList) validateBlocks(form);
  let size = 0;
  let previous = -2;
  form.forEachRange(0, MAX_KEY, (first, last) => {
    ensure(isKey(first) && isKey(last) && first <= last && first - 1 > previous, 'runs are out of order');
    ensure(form.rank(first) === size && form.at(size) === first, 'a count is stale');
    size += last - first + 1;
    previous = last;
  });
  ensure(size === form.size, 'the size is wrong');
  ensure(size === 0 || (form.first === form.at(0) && form.last === previous), 'the first or last key is wrong');
}

function validateBlocks({ firsts, lasts, containers }: BlockList): void {
  containers.forEach((container, entry) => {
    const first = firsts[entry];
    const last = lasts[entry];
    const gap = entry === 0 ? Infinity : first - lasts[entry - 1] - 1;
    ensure(gap >= 0 && first < last, 'blocks are out of order');
    ensure(first === blockStart(first) && last === blockStart(last) + BLOCK_LAST, 'an entry is not whole blocks');
    if (container === null) return ensure(gap > 0 || containers[entry - 1] !== null, 'full blocks are not joined');
    const limit = container instanceof ArrayContainer ? MAX_ARRAY_SIZE : BLOCK_SIZE - 1;
    ensure(last - first === BLOCK_LAST && container.size > 0 && container.size <= limit, 'a container does not fit');
  });
}

function ensure(holds: boolean, fault: string): void {
  if (!holds) throw rangeError('CORRUPT', `This RowSet is corrupt: ${fault}`);
}
