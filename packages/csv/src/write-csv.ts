import type { Chunk } from '@tickframe/chunk';
import { mapBatches } from '@tickframe/file-io';
import { jsonText } from '@tickframe/file-io/internal';
import type { Table } from '@tickframe/table';
import { checkOptions, nodeOf } from '@tickframe/table/internal';
import { type ColumnType, decodeValue, messageOf, TickframeError } from '@tickframe/values';
import { checkArguments, describeValue, formatNanos, isDate, shortestFloat32 } from '@tickframe/values/internal';
import { checkDelimiter } from './options.js';

export interface WriteCsvOptions {
  /** The default is a comma. */
  readonly delimiter?: string;
  /** False leaves the header out. */
  readonly header?: boolean;
  /** False leaves out the apostrophe that otherwise goes before text that a spreadsheet would run as a formula. */
  readonly guardFormulas?: boolean;
}

const FORMULA = /^[\t\r]|^\s*[=+\-@＝＋－＠]/;
/** Every delimiter that a reader might detect is quoted, whichever is in use. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^[ \ufeff]| $|^$|^sep=/i;

/** The table as CSV text. Null is an empty cell, and empty text is `""`. */
export function writeCsv<Row extends object>(table: Table<Row>, options: WriteCsvOptions = {}): string {
  checkArguments('writeCsv', arguments, 2);
  return [...csvPieces(table, options)].join('');
}

/** The text of `writeCsv` a few thousand rows at a time, for output of any size. */
export function* csvPieces<Row extends object>(
  table: Table<Row>,
  options: WriteCsvOptions = {},
): Generator<string, void, undefined> {
  checkArguments('csvPieces', arguments, 2);
  checkOptions(options, 'writeCsv', ['delimiter', 'header', 'guardFormulas']);
  const { delimiter = ',', header = true, guardFormulas = true } = options;
  checkDelimiter(delimiter);
  const columns = [...nodeOf(table).columns].map(([name, { type }]) => ({ name, type }));
  if (columns.length === 0) return;
  const quote = (text: string): string =>
    NEEDS_QUOTES.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  const textCell = (text: string): string => quote(guardFormulas && FORMULA.test(text) ? `'${text}` : text);
  const cellsOf = (chunk: Chunk, index: number): string[] => {
    const { name, type } = columns[index];
    const hasSingles = table.column(name as never).elementType === 'float32';
    const isText = type === 'string' || type === 'list' || type === 'object';
    return chunk.toArray().map((stored) => {
      if (stored === null) return '';
      const text = textOf(hasSingles ? shortestItems(stored) : stored, type, name);
      return isText ? textCell(text) : text.includes(delimiter) ? quote(text) : text;
    });
  };
  // Readers skip a row of nothing but delimiters. Outside a column of text, `""` reads as null too.
  const marked = Math.max(
    0,
    columns.findIndex(({ type }) => type !== 'string'),
  );
  const nullRow = columns.map((_, i) => (i === marked ? '""' : '')).join(delimiter);

  let top = header ? `${columns.map(({ name }) => textCell(name)).join(delimiter)}\n` : '';
  for (const piece of mapBatches(table, (chunks, size) => {
    const cells = chunks.map(cellsOf);
    let text = '';
    for (let row = 0; row < size; row++) {
      let line = cells[0][row];
      for (let i = 1; i < cells.length; i++) line += delimiter + cells[i][row];
      text += `${line.length < cells.length ? nullRow : line}\n`;
    }
    return text;
  })) {
    yield top + piece;
    top = '';
  }
  if (top !== '') yield top;
}

function textOf(stored: unknown, type: ColumnType, name: string): string {
  if (type === 'timestamp') return new Date(stored as number).toISOString();
  if (type === 'timestampNs') return formatNanos(stored as bigint);
  if (type === 'float32') return String(shortestFloat32(stored as number));
  const value = decodeValue(type, stored);
  if (isDate(value)) return value.toISOString();
  if (typeof value !== 'object') return Object.is(value, -0) ? '-0.0' : String(value);
  try {
    return jsonText(value);
  } catch (error) {
    throw new TickframeError('UNSUPPORTED', `Column ${describeValue(name)} cannot be written: ${messageOf(error)}`);
  }
}
function shortestItems(list: unknown): (number | null)[] {
  return Array.from(list as Iterable<number | null>, (item) => item && shortestFloat32(item));
}
