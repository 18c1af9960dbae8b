import { TickframeError } from './errors.js';
import { isMap, isSet } from './kinds.js';

/**
 * Refuses arguments past the first `count`, which JavaScript would drop without a word. `usage` says what the function
 * takes. What `map`, `forEach` and their like add when they call it is let through, and so is an event.
 */
export function checkArguments(name: string, given: IArguments, count: number, usage?: string): void {
  let { length } = given;
  while (length > count && given[length - 1] === undefined) length--;
  if (length <= count || isCallback(name, given) || isEvent(given[count])) return;
  const most = count === 0 ? 'no arguments' : count === 1 ? 'one argument' : `up to ${count} arguments`;
  throw new TickframeError('INVALID_ARGUMENT', `${name} takes ${usage ?? `${most}, but got ${length}`}`);
}

/** Frameworks have event classes of their own. */
function isEvent(value: unknown): boolean {
  return typeof (value as Event | null | undefined)?.preventDefault === 'function';
}

/** By function: the next index that a caller which counts from 0 may give it. */
const nextIndexes = /* @__PURE__ */ new Map<string, number>();

/** `Array.from` and iterators give only an item and its index. Unlike a number that is meant, that counts up from 0. */
function isNextIndex(name: string, index: number): boolean {
  const next = nextIndexes.get(name) ?? 0;
  if (index === next) nextIndexes.set(name, next + 1);
  return Number.isInteger(index) && index >= 0 && index <= next;
}

function isCallback(name: string, given: IArguments): boolean {
  if (given.length === 2) return typeof given[0] !== 'number' && isNextIndex(name, given[1]);
  const [item, key, collection] = Array.from<unknown>(given).slice(-3);
  if (isSet(collection)) return Object.is(item, key) && collection.has(item);
  if (isMap(collection)) return collection.has(key) && Object.is(collection.get(key), item);
  return (
    typeof key === 'number' &&
    typeof collection === 'object' &&
    Object.is((collection as unknown[] | null)?.[key], item)
  );
}
