import type { FromColumn } from '@tickframe/table';
import { invalidArgument, namesOf } from '@tickframe/table/internal';
import { type InputOf, TickframeError, type TypeSpec, type ValueOf } from '@tickframe/values';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { AppendedLists, EditedLists, type ValueLists } from '../operators/value-lists.js';
import type { Always } from '../result-types.js';
import { type AggSpec, perGroup, type SpecContext } from '../spec.js';
import { userResult } from '../user-result.js';

/** The group's values in row order, nulls included. */
export function group<Column extends string>(column: Column): AggSpec<Column, Always<FromColumn<Column, 'list'>>> {
  checkArguments('agg.group', arguments, 1);
  return {
    bind(context) {
      const lists = listsOf(context, column);
      return perGroup('list', (slot) => lists.list(slot), context.input(column).column.type);
    },
  };
}

type ListsOf<Row, Columns extends readonly string[]> = {
  -readonly [I in keyof Columns]: (Columns[I] extends keyof Row ? Row[Columns[I]] : unknown)[];
};

/** A method, so that a callback written away from its table may declare the types of its own parameters. */
type GroupFunction<Lists extends unknown[], Result> = { call(...lists: Lists): Result }['call'];

/** What `fn` makes of the group's values, given one array for each column. It runs whenever the group changes. */
export function formula<const Columns extends readonly string[], Type extends TypeSpec = 'float64', Row = unknown>(
  columns: Columns,
  fn: GroupFunction<ListsOf<Row, Columns>, NoInfer<InputOf<Type> | (Type extends `${string}!` ? never : undefined)>>,
  type?: Type,
): AggSpec<Columns[number], Always<NoInfer<ValueOf<Type>>>, Row> {
  checkArguments('agg.formula', arguments, 3);
  const names = namesOf(columns, 'the columns of agg.formula');
  if (names.length === 0) throw invalidArgument('The columns of agg.formula', 'at least one name', columns);
  if (typeof fn !== 'function') throw invalidArgument('The second argument of agg.formula', 'a function', fn);
  return {
    bind(context) {
      const inputs = names.map((name) => listsOf(context, name));
      return userResult(context.name, type ?? 'float64', (slot) =>
        fn(...(inputs.map((lists) => [...lists.list(slot)]) as ListsOf<Row, Columns>)),
      );
    },
  };
}

function listsOf(context: SpecContext, column: string): ValueLists {
  const { changes, name } = context;
  const input = context.input(column);
  if (changes === 'blink') {
    const message = `The aggregate ${describeValue(name)} would keep every row of a blink table: use ring or appendOnly first`;
    throw new TickframeError('UNSUPPORTED', message);
  }
  const Lists = changes === 'none' || changes === 'append' ? AppendedLists : EditedLists;
  return context.operator('valueLists', [input], () => new Lists(input.column.type));
}
