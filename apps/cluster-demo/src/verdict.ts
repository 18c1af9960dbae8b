import { isDeepStrictEqual } from 'node:util';
import type { Table } from 'tickframe';

/** Says whether the two tables have exactly the same rows, and gives the exit status. */
export function printVerdict<Row extends object>(merged: Table<Row>, single: Table<Row>): number {
  console.log(`\n${merged}\n`);
  if (isDeepStrictEqual(merged.toRows(), single.toRows())) {
    console.log('The merged result matches a single process');
    return 0;
  }
  console.log(`The merged result is wrong. One process gives:\n\n${single}`);
  return 1;
}
