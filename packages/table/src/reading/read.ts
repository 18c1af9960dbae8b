import { type Chunk, chunkSize } from '@tickframe/chunk';
import type { ColumnSource } from '@tickframe/column-source';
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

type Row = Record<string, unknown>;
type SequenceVisitor = (keys: RowSequence, position: number) => void;

interface Selection {
  readonly size: number;
  forEachSequence(maxSize: number, visit: SequenceVisitor): void;
}

const READ_OPTIONS = ['start', 'end', 'columns', 'keys', 'previous'];

export function readColumns(node: TableNode, options: ReadOptions): { size: number; columns: [string, unknown[]][] } {
  const names = namesToRead(node, options);
  const sources = names.map((name) => node.column(name));
  const selection = selectRows(node, options);
  const columns = sources.map((source, i): [string, unknown[]] => {
    const values: unknown[] = [];
    forEachChunk(source, selection, options.previous, (chunk) => {
      for (let at = 0; at < chunk.size; at++) values.push(decodeValue(source.type, chunk.get(at)));
    });
    return [names[i], values];
  });
  return { size: selection.size, columns };
}

export function readRows(node: TableNode, options: ReadOptions): Row[] {
  const names = namesToRead(node, options);
  const sources = names.map((name) => node.column(name));
  const selection = selectRows(node, options);
  const template = options.columns === undefined ? layoutOf(node).template : templateOf(names);
  const rows: Row[] = [];
  for (let i = 0, { size } = selection; i < size; i++) rows.push({ ...template });
  sources.forEach((source, i) => {
    forEachChunk(source, selection, options.previous, (chunk, at) => setFields(rows, at, names[i], source.type, chunk));
  });
  return rows;
}

function namesToRead(node: TableNode, options: ReadOptions): readonly string[] {
  checkOptions(options, 'Reading', READ_OPTIONS);
  return options.columns === undefined ? layoutOf(node).names : namesOf(options.columns, 'columns');
}

const layouts = /* @__PURE__ */ new WeakMap<TableNode, { names: readonly string[]; template: Row }>();

function layoutOf(node: TableNode): { names: readonly string[]; template: Row } {
  let layout = layouts.get(node);
  if (layout === undefined) {
    const names = [...node.columns.keys()];
    layouts.set(node, (layout = { names, template: templateOf(names) }));
  }
  return layout;
}

/** Copies of one template share a shape, and a field named `__proto__` stays an ordinary field in them. */
function templateOf(names: readonly string[]): Row {
  return Object.fromEntries(names.map((name) => [name, null]));
}

function forEachChunk(
  source: ColumnSource,
  selection: Selection,
  previous: boolean | undefined,
  visit: (chunk: Chunk, position: number) => void,
): void {
  const reader = source.reader();
  try {
    selection.forEachSequence(chunkSize(), (keys, position) => visit(reader.getChunk(keys, previous), position));
  } finally {
    reader.close();
  }
}

function setFields(rows: Row[], start: number, name: string, type: ColumnType, chunk: Chunk): void {
  const { size, dictionary } = chunk;
  if (dictionary !== null) {
    for (let i = 0, codes = chunk.int32; i < size; i++) rows[start + i][name] = dictionary.entries[codes[i]];
  } else if (chunk.lane === 'float64' && chunk.nulls === null && type !== 'timestamp') {
    for (let i = 0, numbers = chunk.float64; i < size; i++) rows[start + i][name] = numbers[i];
  } else {
    for (let i = 0; i < size; i++) rows[start + i][name] = decodeValue(type, chunk.get(i));
  }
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
