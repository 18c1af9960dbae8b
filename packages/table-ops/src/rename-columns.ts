import type { ColumnName, Named, NamedItems, Simplify, Table } from '@tickframe/table';
import { derive, entriesOf, namesOf } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { ProjectionNode } from './select.js';

/** Each new name with the old one. */
export type Renames<Row> =
  { readonly [name: string]: ColumnName<Row> } | readonly (readonly [string, ColumnName<Row>])[];

export type RenamedRow<Row, R, Items = NamedItems<R>> = Simplify<
  Omit<Row, Items[keyof Items] & string> & { [Name in keyof Items]: Row[Items[Name] & keyof Row] }
>;

/** Renames columns where they stand. All change at once, so two can swap their names. */
export function renameColumns<Row extends object, const R extends Renames<Row>>(
  table: Table<Row>,
  renames: R,
): Table<RenamedRow<Row, R>> {
  checkArguments('renameColumns', arguments, 2);
  return derive(table, (source) => {
    const entries = entriesOf(renames as Named<string>, 'the new names');
    for (const old of namesOf(
      entries.map(([, old]) => old),
      'the old names',
    ))
      source.column(old);
    const newNames = new Map(entries.map(([name, old]) => [old, name]));
    return new ProjectionNode(
      source,
      'renameColumns',
      [...source.columns.keys()].map((old) => [newNames.get(old) ?? old, old]),
    );
  });
}
