import type { ColumnSource } from '@tickframe/column-source';
import type { Table } from '@tickframe/table';
import { entriesOf, namesOf, tableOfColumns } from '@tickframe/table/internal';
import type { ColumnType } from '@tickframe/values';
import { parseTypeSpec, unknownColumn } from '@tickframe/values/internal';
import { fileError, MAX_COLUMNS } from './errors.js';
import type { FileOptions } from './options.js';

/** A column of a file that is to be read. */
export interface FileField {
  readonly name: string;
  /** Its place among all the columns of the file. */
  readonly index: number;
  /** The type that the schema asks for, if it names the column. The reader must enforce this and `nullable`. */
  readonly type?: ColumnType;
  readonly nullable: boolean;
}

/**
 * The columns to read, of a file that has these names. An empty name becomes `Column3`, by its place, and a repeated one
 * `Price_2`. The options use the new names, and may name no others.
 */
export function fieldsOfFile(fileNames: readonly string[], options: FileOptions): FileField[] {
  if (fileNames.length > MAX_COLUMNS) {
    throw fileError('LIMIT_EXCEEDED', options, `There are more than ${MAX_COLUMNS} columns, which is the limit`);
  }
  const names = uniqueNames(fileNames);
  const schema = new Map(entriesOf(options.schema ?? {}, 'schema'));
  const dropped = new Set(namesOf(options.dropColumns ?? [], 'dropColumns'));
  for (const name of [...schema.keys(), ...dropped]) {
    if (!names.has(name)) throw fileError('UNKNOWN_COLUMN', options, unknownColumn(name, names).message);
  }
  return [...names]
    .map((name, index) => ({
      name,
      index,
      nullable: true,
      ...(schema.has(name) && parseTypeSpec(schema.get(name), name)),
    }))
    .filter(({ name }) => !dropped.has(name));
}

function uniqueNames(fileNames: readonly string[]): Set<string> {
  const given = new Set(fileNames);
  const counts = new Map<string, number>();
  const names = new Set<string>();
  for (const [index, fileName] of fileNames.entries()) {
    const base = fileName === '' ? `Column${index + 1}` : fileName;
    let name = base;
    while (names.has(name) || (name !== fileName && given.has(name))) {
      counts.set(base, (counts.get(base) ?? 1) + 1);
      name = `${base}_${counts.get(base)}`;
    }
    names.add(name);
  }
  return names;
}

/** A static table of `size` rows, with a column for each of `fields`. Nothing is copied. */
export function tableOfFile<Row extends object>(
  size: number,
  fields: readonly FileField[],
  columns: readonly ColumnSource[],
): Table<Row> {
  const named = fields.map(({ name }, i) => [name, columns[i]] as const);
  return tableOfColumns(size, named) as unknown as Table<Row>;
}
