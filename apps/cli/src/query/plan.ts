import { describeValue } from '@tickframe/values/internal';
import { aggBy, chain, scope, type Table } from 'tickframe';
import { type Arguments, type Flags, UsageError } from '../arguments.js';
import { AGGREGATE_NAMES, parseAggregates } from './aggregates.js';
import { itemsOf, nameOf, namesOf, splitAssignment } from './lists.js';

export const QUERY_FLAGS: Flags = {
  where: { value: 'FORMULA', repeats: true, help: 'Keep the rows that pass. Names with spaces go in `backticks`.' },
  update: { value: 'NAME=FORMULA', repeats: true, help: 'Add or replace a column.' },
  by: { value: 'A,B', repeats: true, help: 'Group by these columns. Alone, it counts rows.' },
  agg: { value: 'NAME=sum(X)', repeats: true, help: `One of ${AGGREGATE_NAMES.join(', ')}.` },
  sort: { value: 'A,B:desc', repeats: true, help: 'Sort the result.' },
  head: { value: 'N', help: 'Keep its first N rows.' },
  select: { value: 'A,B', repeats: true, help: 'Keep these columns, in this order.' },
};

type Step = (table: Table) => Table;
type SortKey = [name: string, direction: 'asc' | 'desc'];

export interface Plan {
  /** Whether new rows of the input only ever add to the end of the result. */
  readonly onlyAppends: boolean;
  apply: Step;
}

/** Reads the flags at once, so that a mistake in them shows before a large file is read. */
export function planOf(args: Arguments): Plan {
  const steps: Step[] = [];
  const blank = args.given.find(({ name, value }) => Object.hasOwn(QUERY_FLAGS, name) && itemsOf(value).length === 0);
  if (blank !== undefined) {
    const shell = 'The shell may have expanded it: put it in single quotes.';
    throw new UsageError(`--${blank.name} is empty. ${shell}`);
  }
  for (const { name, value } of args.given) {
    if (name === 'where') steps.push((table) => table.where(value));
    if (name !== 'update') continue;
    const formula = splitAssignment(value, '--update', 'NAME=FORMULA');
    steps.push((table) => table.update([formula]));
  }
  const isGrouped = args.has('by') || args.has('agg');
  if (isGrouped) {
    const specs = parseAggregates(args.has('agg') ? args.all('agg') : ['Count=count()']);
    const keys = namesOf(args.all('by'));
    // A count of no rows is 0, as in SQL.
    steps.push((table) => chain(aggBy(table, specs, keys, { preserveEmpty: keys.length === 0 })));
  }
  const order = args.all('sort').flatMap(itemsOf).map(parseSort);
  if (order.length > 0) steps.push((table) => table.sort(checkedOrder(order, table)));
  const head = args.count('head');
  if (head !== undefined) steps.push((table) => table.head(head));
  const selected = namesOf(args.all('select'));
  if (selected.length > 0) steps.push((table) => table.select(selected));
  return {
    onlyAppends: !isGrouped && order.length === 0,
    // The first step makes a handle of the result's own, even when there is no other.
    apply: (source) => scope(() => steps.reduce((table, step) => step(table), source.where())),
  };
}

/** Says how to write a direction, where a missing column is one that has the direction in another tool's spelling. */
function checkedOrder(order: SortKey[], table: Table): SortKey[] {
  const names = new Set(table.columns.map(({ name }) => name));
  for (const [key] of order) {
    const [, name, direction = 'desc'] = /^-?(.+?)(?:\s+(asc|desc))?$/is.exec(key) ?? [];
    if (names.has(key) || !names.has(name)) continue;
    throw new UsageError(`--sort takes a direction after a colon: ${name}:${direction.toLowerCase()}`);
  }
  return order;
}

function parseSort(item: string): SortKey {
  const [, name = item, direction = 'asc'] = /^(.+):\s*([a-z]+)$/is.exec(item) ?? [];
  const lower = direction.toLowerCase();
  if (lower === 'asc' || lower === 'desc') return [nameOf(name), lower];
  throw new UsageError(
    `--sort takes :asc or :desc, not ${describeValue(item)}. A name with a colon goes in backticks.`,
  );
}
