import { describeValue, suggest } from '@tickframe/values/internal';
import { agg, type AggSpecs, type UnknownRow } from 'tickframe';
import { UsageError } from '../arguments.js';
import { itemsOf, nameOf, splitAssignment } from './lists.js';

type Spec = ReturnType<typeof agg.count>;

const TAKES_CODE = ['custom', 'formula'];
const CALL = /^(\w+)\s*\((.*)\)$/s;
const OPTION = /^(\w+)\s*=\s*(.+)$/s;

const OPTIONS = new Map([
  ['percentile', ['method']],
  ['countDistinct', ['nulls']],
  ['distinct', ['nulls']],
  ['unique', ['nulls', 'otherwise']],
]);
/** What other tools call the same aggregations. */
const KNOWN_AS = new Map(
  Object.entries({ mean: 'avg', average: 'avg', stddev: 'std', quantile: 'percentile', nunique: 'countDistinct' }),
);

const MAKERS = new Map(
  Object.entries(agg as object).filter(([name]) => !TAKES_CODE.includes(name)) as [
    string,
    (...args: unknown[]) => Spec,
  ][],
);

export const AGGREGATE_NAMES = [...MAKERS.keys()].sort();

/** The specs for lists of `NAME=sum(X)`. One without a name is called by its own text. */
export function parseAggregates(lists: readonly string[]): AggSpecs<UnknownRow> {
  return lists.flatMap(itemsOf).map((item) => {
    const [name, call] = CALL.test(item) ? [item, item] : splitAssignment(item, '--agg', 'NAME=sum(X)');
    return [name, parseCall(call)] as const;
  });
}

function parseCall(call: string): Spec {
  const [, name, inner] = CALL.exec(call) ?? [];
  if (name === undefined) throw new UsageError(`--agg takes a call such as sum(X), not ${describeValue(call)}.`);
  const make = MAKERS.get(name);
  if (make === undefined) {
    throw new UsageError(
      `Unknown aggregation ${describeValue(name)}. ${suggest(KNOWN_AS.get(name.toLowerCase()) ?? name, AGGREGATE_NAMES)}`,
    );
  }
  if (name.endsWith('Where')) return make(inner);
  const items = inner.trim() === '*' ? [] : itemsOf(inner);
  const positional = items.filter((item) => !OPTION.test(item));
  if (name === 'count' && positional.length === 1) {
    throw new UsageError(`count() counts rows. For the values of a column, use countWhere(${positional[0]} != null).`);
  }
  if (positional.length !== make.length) {
    const expected = `${make.length} ${make.length === 1 ? 'argument' : 'arguments'}`;
    throw new UsageError(`${name} takes ${expected}, but ${describeValue(call)} has ${positional.length}.`);
  }
  const options = items.flatMap((item) => {
    const [, option, value] = OPTION.exec(item) ?? [];
    if (option === undefined) return [];
    const known = OPTIONS.get(name) ?? [];
    if (known.includes(option)) return [[option, literalOf(value)]];
    throw new UsageError(`${name} has no option ${describeValue(option)}. ${suggest(option, known)}`);
  });
  const args = positional.map((item, i) => (i === 0 ? nameOf(item) : literalOf(item)));
  return make(...args, ...(options.length > 0 ? [Object.fromEntries(options)] : []));
}

function literalOf(text: string): unknown {
  if (text.startsWith('[') && text.endsWith(']')) return itemsOf(text.slice(1, -1)).map(nameOf);
  if (text === 'true' || text === 'false') return text === 'true';
  if (/^-?[\d.]+$/.test(text)) return Number(text);
  return /^(['"])(.*)\1$/s.exec(text)?.[2] ?? nameOf(text);
}
