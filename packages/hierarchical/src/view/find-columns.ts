import type { ColumnInfo } from '@tickframe/table';
import { namesOf } from '@tickframe/table/internal';
import { unknownColumn } from '@tickframe/values/internal';

/** The columns of a hierarchy, or of a view of one. */
export interface TreeSchema {
  readonly columns: readonly ColumnInfo[];
  readonly constituentColumns: readonly ColumnInfo[] | null;
}

/** A name that groups and constituents both have gives the groups' column. */
export function findColumns({ columns, constituentColumns }: TreeSchema, names: readonly string[]): ColumnInfo[] {
  const known = [...columns, ...(constituentColumns ?? [])];
  return namesOf(names, 'the columns').map((name) => {
    const found = known.find((column) => column.name === name);
    if (found === undefined) throw unknownColumn(name, new Set(known.map((column) => column.name)));
    return found;
  });
}
