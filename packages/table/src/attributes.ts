import { unknownColumn } from '@tickframe/values/internal';
import { entriesOf, invalidArgument, namesOf } from './arguments.js';
import type { Named } from './row-types.js';

/** Where a grid should put columns. The engine only checks the names. */
export interface LayoutHints<Name extends string = string> {
  readonly front?: readonly Name[];
  readonly back?: readonly Name[];
  readonly hidden?: readonly Name[];
  readonly frozen?: readonly Name[];
}

/** The name of an aggregate of one column, or `skip` for none. */
export type TotalsOperation =
  | 'skip'
  | 'count'
  | 'sum'
  | 'absSum'
  | 'avg'
  | 'min'
  | 'max'
  | 'var'
  | 'std'
  | 'median'
  | 'first'
  | 'last'
  | 'countDistinct'
  | 'distinct'
  | 'unique';

/** Which totals to show, as plain data. */
export interface TotalsConfig<Name extends string = string> {
  /** For each column that `operations` leaves out and whose type suits it. The default is `sum`. */
  readonly defaultOperation?: TotalsOperation;
  /** One operation keeps the column's name. Several give names such as `Price_min`. */
  readonly operations?: Named<TotalsOperation | readonly TotalsOperation[], Name>;
  readonly groupBy?: readonly Name[];
}

/** What a table says about itself to whatever displays it. Names other than these are free for a program's own use. */
export interface TableAttributes<Name extends string = string> {
  readonly description?: string;
  readonly columnDescriptions?: { readonly [Column in Name]?: string };
  readonly layoutHints?: LayoutHints<Name>;
  /** The only columns that a view may be sorted by. */
  readonly sortableColumns?: readonly Name[];
  /** The totals that a view gives when it is not told which. */
  readonly totals?: TotalsConfig;
  readonly [name: string]: unknown;
}

type Columns = ReadonlyMap<string, unknown>;

export const NO_ATTRIBUTES: TableAttributes = /* @__PURE__ */ Object.freeze({});

/** `current` with checked copies of `added`. An undefined value drops the attribute. */
export function mergeAttributes(current: TableAttributes, added: TableAttributes, columns: Columns): TableAttributes {
  const merged = new Map(Object.entries(current));
  for (const [name, value] of entriesOf<unknown>(added, 'The attributes')) {
    if (value === undefined) merged.delete(name);
    else merged.set(name, checked(name, value, columns));
  }
  return Object.freeze(Object.fromEntries(merged));
}

/** Only the named attributes, or with `keep` false, all but those. */
export function pickAttributes(current: TableAttributes, names: readonly string[], keep: boolean): TableAttributes {
  const listed = namesOf(names, 'the attribute names');
  return Object.freeze(Object.fromEntries(Object.entries(current).filter(([name]) => listed.includes(name) === keep)));
}

const HINTS = ['front', 'back', 'hidden', 'frozen'];

function checked(attribute: string, value: unknown, columns: Columns): unknown {
  const column = (name: string): string => {
    if (!columns.has(name)) throw unknownColumn(name, columns.keys());
    return name;
  };
  const columnList = (names: unknown) => Object.freeze(namesOf(names as string[], attribute).map(column));
  const text = (item: unknown): string => {
    if (typeof item !== 'string') throw invalidArgument('A description', 'text', item);
    return item;
  };
  const mapEntries = (map: (name: string, item: unknown) => [string, unknown]) =>
    Object.freeze(Object.fromEntries(entriesOf(value as Named<unknown>, attribute).map((entry) => map(...entry))));

  switch (attribute) {
    case 'description':
      return text(value);
    case 'columnDescriptions':
      return mapEntries((name, item) => [column(name), text(item)]);
    case 'sortableColumns':
      return columnList(value);
    case 'layoutHints':
      return mapEntries((hint, names) => {
        if (HINTS.includes(hint)) return [hint, columnList(names ?? [])];
        throw invalidArgument('A layout hint', `one of ${HINTS.join(', ')}`, hint);
      });
    case 'totals':
      return mapEntries((name, item) => [name, structuredClone(item)]);
    default:
      return value;
  }
}
