import { TickframeError } from '@tickframe/values';
import { describeValue, suggest } from '@tickframe/values/internal';
import type { Named } from './row-types.js';

export function invalidArgument(what: string, expected: string, value: unknown): TickframeError {
  const got = value instanceof Promise ? 'a promise: await it first' : describeValue(value);
  return new TickframeError('INVALID_ARGUMENT', `${what} must be ${expected}, got ${got}`);
}

/** Refuses a misspelt option, which would otherwise be ignored without a word. */
export function checkOptions(options: unknown, owner: string, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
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

/** Refuses calls such as `select('A', 'B')` and `sort('A', 'desc')`, whose second word JavaScript would drop. */
export function checkNoLooseNames(verb: string, extraArguments: number): void {
  if (extraArguments <= 0) return;
  const forms = verb === 'sort' || verb === 'applySort' ? "['A', 'B'] or { A: 'desc' }" : "['A', 'B']";
  throw new TickframeError('INVALID_ARGUMENT', `${verb} takes its columns as one argument, such as ${forms}`);
}

/** Refuses `applyFilter(a, b)`, which is how `where` is called, and would lose `b`. */
export function checkNoLooseFilters(extraArguments: number): void {
  if (extraArguments <= 0) return;
  throw new TickframeError(
    'INVALID_ARGUMENT',
    "applyFilter takes its filters as one argument, such as ['A > 1', 'B > 1']",
  );
}

/** The items of an object or a list of pairs, in order. A name may come only once. */
export function entriesOf<Item>(named: Named<Item>, what: string): [string, Item][] {
  const isPair = (item: unknown): boolean => Array.isArray(item) && item.length === 2 && typeof item[0] === 'string';
  const pairs: unknown = named instanceof Map ? [...named] : named;
  if (typeof pairs !== 'object' || pairs === null || (Array.isArray(pairs) && !pairs.every(isPair))) {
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
