import { rangeError } from '../errors.js';
import type { RangeVisitor } from '../keys.js';
import { DIFFERENCE } from '../operation.js';
import { combine } from './algebra.js';
import { FormBuilder } from './form-builder.js';
import type { Form } from './form.js';
import { SingleRange } from './single-range.js';

/** The positions in `form` of those `keys` that are no higher than `lastKey`. */
export function positionsOf(form: Form, keys: Form, lastKey: number): Form {
  const builder = new FormBuilder();
  keys.forEachRange(0, lastKey, (first, last) => {
    if (!form.hasRange(first, last)) {
      const key = combine(new SingleRange(first, last), form, DIFFERENCE).first;
      throw rangeError('MISSING_KEY', `Key ${key} is not in the set, so it has no position`);
    }
    const position = form.rank(first);
    builder.push(position, position + (last - first));
  });
  return builder.build();
}

/** The keys of `form`, which is not empty, at those `positions` that it has. */
export function keysAt(form: Form, positions: Form): Form {
  const builder = new FormBuilder();
  const push: RangeVisitor = (first, last) => builder.push(first, last);
  positions.forEachRange(0, form.size - 1, (first, last) => {
    const key = form.at(first);
    if (first === last) builder.push(key, key);
    else form.forEachRange(key, form.at(last), push);
  });
  return builder.build();
}
