import { type Chunk, chunkSize } from '@tickframe/chunk';
import { type ReadonlyRowSet, RowSequence, RowSet } from '@tickframe/rowset';
import { type ColumnType, decodeValue, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { checkOptions, invalidArgument, namesOf, wholeNumber } from '../arguments.js';
import type { TableNode } from '../table-node.js';

export interface ReadOptions<Name extends string = string> {
  /** Positions, read as in `Array.prototype.slice`. With `keys` they count within those. */
  readonly start?: number;
  readonly end?: number;
  readonly columns?: readonly Name[];
  /** Row keys to read in place of all rows, in the order given. */
  readonly keys?: Iterable<number>;
  /** Read the table as it was at the start of the cycle. `keys` are then the keys from that time. */
  readonly previous?: boolean;
}

type SequenceVisitor = (keys: RowSequence, position: number) => void;

interface Selection {
  readonly size: number;
  forEachSequence(maxSize: number, visit: SequenceVisitor): void;
}

export function readColumns(node: TableNode, options: ReadOptions): { size: number; columns: [string, unknown[]][] } {
  checkOptions(options, 'Reading', ['start', 'end', 'columns', 'keys', 'previous']);
  const names = options.columns === undefined ? [...node.columns.keys()] : namesOf(options.columns, 'columns');
  const sources = names.map((name) => node.column(name));
  const selection = selectRows(node, options);
  const columns = sources.map((source, i): [string, unknown[]] => {
    const values: unknown[] = [];
    const reader = source.reader();
    try {
      selection.forEachSequence(chunkSize(), (keys) =>
        pushValues(source.type, reader.getChunk(keys, options.previous), values),
      );
    } finally {
      reader.close();
    }
    return [names[i], values];
  });
  return { size: selection.size, columns };
}

export function readRows(node: TableNode, options: ReadOptions): Record<string, unknown>[] {
  const { size, columns } = readColumns(node, options);
  // Copies of one template share a shape, and a field named `__proto__` stays an ordinary field in them.
  const template = Object.fromEntries(columns.map(([name]) => [name, null]));
  const rows: Record<string, unknown>[] = [];
  for (let i = 0; i < size; i++) rows.push({ ...template });
  for (const [name, values] of columns) for (let i = 0; i < size; i++) rows[i][name] = values[i];
  return rows;
}

function pushValues(type: ColumnType, chunk: Chunk, values: unknown[]): void {
  for (let i = 0; i < chunk.size; i++) values.push(decodeValue(type, chunk.get(i)));
}

function selectRows(node: TableNode, { start, end, keys, previous }: ReadOptions): Selection {
  if (start !== undefined) wholeNumber(start, 'start', -Infinity);
  if (end !== undefined) wholeNumber(end, 'end', -Infinity);
  const rows = previous ? node.rows.previous : node.rows;
  if (keys === undefined) return slice(rows, start, end);
  if (keys instanceof RowSet && keys.isSubsetOf(rows)) return slice(keys, start, end);
  if (typeof keys?.[Symbol.iterator] !== 'function')
    throw invalidArgument('keys', 'a RowSet or a list of row keys', keys);
  const list = [...keys].slice(start, end);
  for (const key of list) {
    if (rows.has(key)) continue;
    const hint = previous
      ? 'had no row at the start of the cycle'
      : 'has no row. To read removed rows, pass previous: true';
    throw new TickframeError('MISSING_KEY', `The key ${describeValue(key)} ${hint}`);
  }
  const all = Float64Array.from(list);
  return {
    size: all.length,
    forEachSequence(maxSize, visit) {
      for (let at = 0; at < all.length; at += maxSize) {
        visit(new RowSequence().setKeys(all.subarray(at), Math.min(maxSize, all.length - at)), at);
      }
    },
  };
}

function slice(rows: ReadonlyRowSet, start?: number, end?: number): ReadonlyRowSet {
  // A copy would make the table's next write clone its blocks.
  return (start ?? 0) === 0 && (end ?? Infinity) >= rows.size ? rows : rows.slice(start, end);
}
