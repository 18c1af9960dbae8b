import type { ColumnName, Named, NamedItems, Simplify, TableUpdate } from '@tickframe/table';
import {
  type ColumnPair,
  entriesOf,
  invalidArgument,
  namesOf,
  type TableNode,
  type PairList,
} from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';

type Renaming<From extends string, To extends string> = { readonly [Name in From]?: To } | PairList<From, To>;

/** Names that both tables have, or each left name with its right one. */
export type JoinKeys<Left, Right> =
  | (ColumnName<Left> & ColumnName<Right>)
  | readonly (ColumnName<Left> & ColumnName<Right>)[]
  | Renaming<ColumnName<Left>, ColumnName<Right>>;

export interface JoinColumnOptions<Left, Right> {
  readonly on: JoinKeys<Left, Right>;
  /** Right names, or each new name with its right one. The default is all but those matched to a left column of that name. */
  readonly columns?: readonly ColumnName<Right>[] | Renaming<string, ColumnName<Right>>;
}

type Brought<Left, Right, Options> = Options extends { readonly columns: infer Columns }
  ? Columns extends readonly (infer Name extends keyof Right)[]
    ? Pick<Right, Name>
    : { [Name in keyof NamedItems<Columns>]: Right[NamedItems<Columns>[Name] & keyof Right] }
  : Omit<Right, keyof Left>;

/** The left columns, then those brought over. `NoLeft` and `NoRight` are `null` where that side can be missing. */
export type JoinedRow<Left, Right, Options, NoRight = never, NoLeft = never> = Simplify<
  { [Name in keyof Left]: Left[Name] | NoLeft } & {
    [Name in keyof Brought<Left, Right, Options>]: Brought<Left, Right, Options>[Name] | NoRight;
  }
>;

/** The value, or the first choice when it is left out. */
export function choiceOf<Choice>(value: Choice | undefined, option: string, choices: readonly Choice[]): Choice {
  if (value === undefined || choices.includes(value)) return value ?? choices[0];
  throw invalidArgument(option, `one of ${choices.map(describeValue).join(', ')}`, value);
}

function namePairsOf(names: unknown, option: string): [string, string][] {
  const isList = typeof names === 'string' || (Array.isArray(names) && typeof names[0] === 'string');
  return isList
    ? namesOf(names as string[], option).map((name) => [name, name])
    : entriesOf(names as Named<string>, option);
}

export function pairsOf(left: TableNode, right: TableNode, names: unknown, option: string): ColumnPair[] {
  return namePairsOf(names, option).map(([leftName, rightName]) => ({
    leftName,
    rightName,
    left: left.column(leftName),
    right: right.column(rightName),
  }));
}

/** The right columns of a result, each as its new name and its name on the right. */
export type BroughtColumns = readonly (readonly [name: string, rightName: string])[];

export function broughtColumnsOf(
  left: TableNode,
  right: TableNode,
  columns: unknown,
  matched: readonly ColumnPair[],
): BroughtColumns {
  const isShared = (name: string): boolean =>
    matched.some(({ leftName, rightName }) => leftName === name && rightName === name);
  const brought = namePairsOf(columns ?? [...right.columns.keys()].filter((name) => !isShared(name)), 'columns');
  for (const [name, rightName] of brought) {
    right.column(rightName);
    if (!left.columns.has(name)) continue;
    const hint = `Leave it out or rename it, as in columns: { ${JSON.stringify(`Right${name}`)}: ${JSON.stringify(rightName)} }`;
    throw new TickframeError(
      'DUPLICATE_COLUMN',
      `Both sides of the join would give a column ${describeValue(name)}. ${hint}`,
    );
  }
  return brought;
}

/** The result's names for the brought columns that a right update modifies. */
export function modifiedAmong(brought: BroughtColumns, update: TableUpdate | undefined): string[] {
  return brought.filter(([, rightName]) => update?.modifiedColumns.has(rightName)).map(([name]) => name);
}
