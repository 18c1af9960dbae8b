import type { Table } from '@tickframe/table';
import { nodeOf } from '@tickframe/table/internal';
import { type ColumnType, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { mapBatches } from '../batches.js';
import { Shape } from './shape.js';
import { formatHints } from './type-hints.js';

interface WritePlan {
  readonly columns: readonly { readonly name: string; readonly shape: Shape }[];
  /** What goes in the file's metadata under `HINTS_KEY`. */
  readonly hints: string;
  /** The prepared values of each column, a batch at a time. Ask for the first before a live table can tick. */
  readonly batches: Iterable<unknown[][]>;
}

/** A file's schema comes first, so a table with decimals, lists or objects is read once more to learn their shapes. */
export function planWrite<Row extends object>(table: Table<Row>, batchSize: number): WritePlan {
  const columns = Array.from(nodeOf(table).columns, ([name, { type, elementType }]) => ({
    name,
    shape: new Shape(type, elementType),
    isLearned: type === 'decimal' || type === 'list' || type === 'object',
  }));
  if (columns.some(({ isLearned }) => isLearned)) {
    const pass = mapBatches(table, (chunks) => {
      for (const [i, { name, shape, isLearned }] of columns.entries()) {
        if (isLearned) inColumn(name, () => chunks[i].toArray().forEach((value) => shape.observe(value)));
      }
    });
    while (!pass.next().done);
    for (const { shape } of columns) shape.settle(table.size);
  }
  const batches = mapBatches(
    table,
    (chunks, size) =>
      columns.map(({ name, shape }, i) =>
        inColumn(name, () => {
          const values = new Array<unknown>(size);
          for (let row = 0; row < size; row++) values[row] = shape.prepare(chunks[i].get(row));
          return values;
        }),
      ),
    batchSize,
  );
  const hints = columns.flatMap(({ name, shape: { hint } }): [string, ColumnType][] => (hint ? [[name, hint]] : []));
  return { columns, hints: formatHints(hints), batches };
}

function inColumn<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TickframeError)) throw error;
    const problem = `Column ${describeValue(name)} cannot be written: ${error.message}`;
    throw new TickframeError(error.code, `${problem}. Convert the column, or drop it.`);
  }
}
