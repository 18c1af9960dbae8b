import { type Chunk, ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { CodeCache } from '@tickframe/chunk/internal';
import { type ReadonlyRowSet, RowSet, SequentialBuilder } from '@tickframe/rowset';
import { type ColumnType, encodeValue, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { ColumnSource } from '../column-source.js';
import type { IndexedColumn } from './indexed-column.js';

export interface MatchOptions {
  /** The rows that hold none of the values. */
  readonly invert?: boolean;
  /** Compare text without regard to case. */
  readonly ignoreCase?: boolean;
  /** Match the values at the start of the cycle, by the keys that the rows had then. This always scans. */
  readonly previous?: boolean;
  /** The rows to look among. With an index the default is all of its rows; without one it must be given. */
  readonly within?: ReadonlyRowSet;
  /** An index on this column that has all the rows of `within`. */
  readonly index?: IndexedColumn;
}

export function matchRows(column: ColumnSource, values: Iterable<unknown>, options: MatchOptions): RowSet {
  const { invert = false, previous = false, index } = options;
  const within = options.within ?? (previous ? index?.rows.previous : index?.rows);
  if (within === undefined) throw new TickframeError('INVALID_ARGUMENT', 'match needs `within`, or an index');
  if (index !== undefined && index !== column && index.inner !== column) {
    throw new TickframeError('INVALID_ARGUMENT', 'match was given the index of another column');
  }
  const folds = options.ignoreCase === true && column.type === 'string';
  const wanted = storedValues(column.type, values, folds);
  const test = folds ? (stored: unknown) => wanted.has(foldCase(stored)) : (stored: unknown) => wanted.has(stored);
  let found: RowSet;
  // An index costs a step for each value that it tries, so a few rows are quicker to scan.
  if (index === undefined || previous || within.size < (folds ? index.distinctCount : wanted.size)) {
    found = scan(column, within, previous, test);
  } else {
    found = new RowSet();
    for (const stored of folds ? [...index.storedValues()].filter(test) : wanted) {
      const rows = index.rowsOfStored(stored);
      found.addAll(within === index.rows ? rows : rows.intersection(within));
    }
  }
  return invert ? within.difference(found) : found;
}

export function checkMatchable(type: ColumnType): void {
  if (type === 'list') throw new TickframeError('TYPE_MISMATCH', 'A list column cannot be matched or indexed');
}

function storedValues(type: ColumnType, values: Iterable<unknown>, folds: boolean): Set<unknown> {
  checkMatchable(type);
  if (typeof values !== 'object' || typeof values?.[Symbol.iterator] !== 'function') {
    throw new TickframeError('INVALID_ARGUMENT', `match needs a list of values, got ${describeValue(values)}`);
  }
  const stored = Array.from(values, (value) => encodeValue(type, value, 'A value to match'));
  return new Set(folds ? stored.map(foldCase) : stored);
}

/** Going through upper case first makes ß equal ss, and the two forms of sigma equal each other. */
function foldCase(text: unknown): unknown {
  return (text as string | null)?.toUpperCase().toLowerCase() ?? null;
}

function scan(
  column: ColumnSource,
  rows: ReadonlyRowSet,
  previous: boolean,
  test: (stored: unknown) => boolean,
): RowSet {
  const builder = new SequentialBuilder();
  const reader = column.reader();
  const buffer = new ChunkBuffer();
  const cache = new CodeCache();
  try {
    rows.forEachSequence(chunkSize(), (keys) => {
      const chunk = reader.getChunk(keys, previous);
      const flags = buffer.ints(keys.size);
      // Setting up the cache costs the size of the dictionary, which only a longer scan repays.
      if (chunk.dictionary !== null && chunk.dictionary.entries.length <= 16 * rows.size)
        testCodes(chunk, flags, cache, test);
      else for (let i = 0; i < keys.size; i++) flags[i] = Number(test(chunk.get(i)));
      builder.appendSequence(keys, flags);
    });
  } finally {
    reader.close();
    buffer.close();
  }
  return builder.build();
}

function testCodes(chunk: Chunk, flags: Int32Array, cache: CodeCache, test: (stored: unknown) => boolean): void {
  const known = cache.entriesFor(chunk.dictionary!);
  for (let i = 0, { size, int32: codes } = chunk; i < size; i++) {
    const verdict = known[codes[i]];
    flags[i] = verdict === CodeCache.UNKNOWN ? cache.remember(codes[i], Number(test(chunk.get(i)))) : verdict;
  }
}
