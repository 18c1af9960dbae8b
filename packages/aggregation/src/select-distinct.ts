import type { ColumnName, Simplify, Table } from '@tickframe/table';
import { derive, NAMES_USAGE, namesOf } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import { AggregationNode } from './aggregation-node.js';

/** A row for each distinct key, with only the key columns. Without `keys`, every column is one. */
export function selectDistinct<Row extends object, Key extends ColumnName<Row> = ColumnName<Row>>(
  table: Table<Row>,
  keys?: readonly Key[],
): Table<Simplify<Pick<Row, NoInfer<Key>>>> {
  checkArguments('selectDistinct', arguments, 2, NAMES_USAGE);
  return derive(table, (source) => {
    const names = namesOf(keys ?? [...source.columns.keys()], 'the keys');
    return new AggregationNode(source, [], names, { name: 'selectDistinct' });
  });
}
