import { TickframeError } from '@tickframe/values';
import { describeValue, fieldlessKindOf, isDate, isMap, isPromise, suggest } from '@tickframe/values/internal';
import type { Named } from './row-types.js';

export function invalidArgument(what: string, expected: string, value: unknown): TickframeError {
  const kind = typeof value === 'object' && value !== null && !isDate(value) ? fieldlessKindOf(value) : undefined;
  const got = isPromise(value) ? 'a promise: await it first' : (kind ?? describeValue(value));
  return new TickframeError('INVALID_ARGUMENT', `${what} must be ${expected}, got ${got}`);
}

/** Refuses a misspelt option, which would otherwise be ignored without a word. */
export function checkOptions(options: unknown, owner: string, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options) || fieldlessKindOf(options)) {
    throw invalidArgument(`The options of ${owner}`, `an object with ${known.join(', ')}`, options);
  }
  const unknown = Object.keys(options).find(
    (name) => !known.includes(name) && Reflect.get(options, name) !== undefined,
  );
  if (unknown === undefined) return;
  throw new TickframeError(
    'INVALID_ARGUMENT',
    `${owner} has no option ${describeValue(unknown)}. ${suggest(unknown, known)}`,
  );
}

/** Whether JavaScript has moved this name to the front of an object, as it does with any that could index an array. */
export function isReordered(named: object, name: string): boolean {
  return !Array.isArray(named) && !isMap(named) && /^(0|[1-9]\d*)$/.test(name) && Number(name) < 2 ** 32 - 1;
}

/** The items of an object or a list of pairs, in order. A name may come only once. */
export function entriesOf<Item>(named: Named<Item>, what: string): [string, Item][] {
  const isPair = (item: unknown): boolean => Array.isArray(item) && item.length === 2 && typeof item[0] === 'string';
  const pairs: unknown = isMap(named) ? [...named] : named;
  if (
    typeof pairs !== 'object' ||
    pairs === null ||
    (Array.isArray(pairs) ? !pairs.every(isPair) : fieldlessKindOf(pairs))
  ) {
    throw invalidArgument(what, 'an object or a list of [name, value] pairs', named);
  }
  const entries = (Array.isArray(pairs) ? [...pairs] : Object.entries(pairs)) as [string, Item][];
  namesOf(
    entries.map(([name]) => name),
    what,
  );
  return entries;
}

/** A checked copy of a list of column names. One name stands for a list of it. */
export function namesOf(names: string | readonly string[], what: string): string[] {
  const list: unknown = typeof names === 'string' ? [names] : names;
  if (!Array.isArray(list) || list.some((name) => typeof name !== 'string')) {
    throw invalidArgument(what, 'a list of column names', names);
  }
  const unique = new Set<string>();
  for (const name of list as string[]) {
    if (unique.has(name)) throw new TickframeError('DUPLICATE_COLUMN', `${describeValue(name)} comes twice in ${what}`);
    unique.add(name);
  }
  return [...unique];
}

/** A whole number that is at least `least`. */
export function wholeNumber(value: unknown, what: string, least = 0): number {
  if ((Number.isInteger(value) || value === Infinity) && (value as number) >= least) return value as number;
  throw invalidArgument(what, least === -Infinity ? 'a whole number' : `a whole number from ${least} up`, value);
}

// What to say of a call such as `select('A', 'B')`, `sort('A', 'desc')` or `add(a, b)`.
export const NAMES_USAGE = "its columns as one argument, such as ['A', 'B']";
export const SORT_USAGE = "its columns as one argument, such as ['A', 'B'] or { A: 'desc' }";
export const FILTERS_USAGE = "its filters as one argument, such as ['A > 1', 'B > 1']";
export const ROWS_USAGE = 'its rows as one argument, such as [...first, ...second]';
export const CLEAR_USAGE = 'no arguments. To take out some rows, use remove';
