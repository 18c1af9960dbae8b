import { defaultGraph, UpdateGraph } from '@tickframe/update-graph';
import { checkArguments } from '@tickframe/values/internal';
import { checkOptions, CLEAR_USAGE, invalidArgument, namesOf, ROWS_USAGE } from '../arguments.js';
import { fieldsOf } from '../data/inference.js';
import type { TableData } from '../data/shapes.js';
import type { ColumnName, InputRowOf, RowOf, Schema, UnknownRow } from '../row-types.js';
import { buildNode } from '../table-node.js';
import { nodeOf, Table } from '../table.js';
import { InputNode } from './input-node.js';
import { type Keep, limitsOf, requireTime } from './keep/options.js';

export interface SourceOptions {
  /** The default is `defaultGraph`. */
  readonly graph?: UpdateGraph;
}

export interface InputTableOptions<Name extends string = string> extends SourceOptions {
  /** The columns that identify a row. With them, `add` upserts. */
  readonly keys?: readonly Name[];
  /** Evicts old rows at the end of each cycle, and forgets their keys. */
  readonly keep?: Keep<Name>;
}

/** The writing side of an input table. Each call is checked and copied at once, and shows in the next cycle. */
export interface TableWriter<Input extends object> {
  /**
   * Appends rows. With keys, a known key changes in place and fields left out keep their value. A bad batch throws, and
   * none of it is applied.
   */
  add(data: TableData<Input>): void;
  /** Removes the rows with these keys. Unknown keys and other fields are ignored. */
  remove(keyRows: TableData<Input>): void;
  clear(): void;
}

export class InputTable<Row extends object = UnknownRow, Input extends object = UnknownRow>
  extends Table<Row>
  implements TableWriter<Input>
{
  add(data: TableData<Input>): void {
    checkArguments('add', arguments, 1, ROWS_USAGE);
    (nodeOf(this) as InputNode).add(data);
  }

  remove(keyRows: TableData<Input>): void {
    checkArguments('remove', arguments, 1, ROWS_USAGE);
    (nodeOf(this) as InputNode).remove(keyRows);
  }

  clear(): void {
    checkArguments('clear', arguments, 0, CLEAR_USAGE);
    (nodeOf(this) as InputNode).clear();
  }
}

export function graphOf({ graph = defaultGraph }: SourceOptions): UpdateGraph {
  if (!(graph instanceof UpdateGraph)) throw invalidArgument('graph', 'an UpdateGraph', graph);
  return graph;
}

/** A live table that starts empty and is written with `add`, `remove` and `clear`. */
export function inputTable<const S extends Schema>(
  schema: S,
  options: InputTableOptions<ColumnName<RowOf<S>>> = {},
): InputTable<RowOf<S>, InputRowOf<S>> {
  checkArguments('inputTable', arguments, 2);
  checkOptions(options, 'inputTable', ['keys', 'keep', 'graph']);
  const fields = fieldsOf(schema);
  const keys = namesOf(options.keys ?? [], 'keys');
  const limits = limitsOf(options.keep, fields);
  return new InputTable(
    buildNode(() => new InputNode(requireTime(fields, limits), graphOf(options), { keys, limits })),
  );
}
