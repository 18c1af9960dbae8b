import { checkArguments } from '@tickframe/values/internal';
import { checkOptions, ROWS_USAGE } from '../arguments.js';
import { fieldsOf } from '../data/inference.js';
import type { TableData } from '../data/shapes.js';
import type { InputRowOf, RowOf, Schema, UnknownRow } from '../row-types.js';
import { buildNode } from '../table-node.js';
import { nodeOf, Table } from '../table.js';
import { InputNode } from './input-node.js';
import { graphOf, type SourceOptions } from './input-table.js';

export class BlinkTable<Row extends object = UnknownRow, Input extends object = UnknownRow> extends Table<Row> {
  /** Adds rows for the next cycle alone. A bad batch throws, and none of it is applied. */
  add(data: TableData<Input>): void {
    checkArguments('add', arguments, 1, ROWS_USAGE);
    (nodeOf(this) as InputNode).add(data);
  }
}

/** A live table that holds only the rows added for the current cycle. It empties in the next one by itself. */
export function blinkTable<const S extends Schema>(
  schema: S,
  options: SourceOptions = {},
): BlinkTable<RowOf<S>, InputRowOf<S>> {
  checkArguments('blinkTable', arguments, 2);
  checkOptions(options, 'blinkTable', ['graph']);
  return new BlinkTable(buildNode(() => new InputNode(fieldsOf(schema), graphOf(options), { blinks: true })));
}
