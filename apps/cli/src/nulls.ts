import type { Table } from '@tickframe/table';

export function countNulls(table: Table, name: string): number {
  const { nulls, size } = table.column(name).readAll(table.rowSet);
  return nulls?.subarray(0, size).reduce((count, isNull) => count + isNull, 0) ?? 0;
}
