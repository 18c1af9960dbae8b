import { mapBatches } from '@tickframe/file-io';
import { jsonText } from '@tickframe/file-io/internal';
import type { Table } from '@tickframe/table';
import { checkOptions, invalidArgument, nodeOf } from '@tickframe/table/internal';
import { type ColumnType, decodeValue, messageOf, TickframeError } from '@tickframe/values';
import { checkArguments, describeValue, formatNanos, shortestFloat32 } from '@tickframe/values/internal';

export interface WriteJsonOptions {
  /** True writes JSON Lines: an object on each line, with no array around them. */
  readonly lines?: boolean;
}

/** The table as a JSON array of objects, one on each line. Integers and decimals are numbers with all their digits. */
export function writeJson<Row extends object>(table: Table<Row>, options: WriteJsonOptions = {}): string {
  checkArguments('writeJson', arguments, 2);
  return [...jsonPieces(table, options)].join('');
}

/** The text of `writeJson` a few thousand rows at a time, for output of any size. */
export function* jsonPieces<Row extends object>(
  table: Table<Row>,
  options: WriteJsonOptions = {},
): Generator<string, void, undefined> {
  checkArguments('jsonPieces', arguments, 2);
  checkOptions(options, 'writeJson', ['lines']);
  const { lines = false } = options;
  if (typeof lines !== 'boolean') throw invalidArgument('lines', 'true or false', lines);
  const columns = Array.from(nodeOf(table).columns, ([name, { type, elementType }], i) => ({
    name,
    type,
    elementType,
    label: `${i > 0 ? ',' : ''}${jsonText(name)}:`,
  }));
  let isEmpty = true;
  yield* mapBatches(table, (chunks, size) => {
    // Joined once, since a string that grows by `+=` keeps every part alive.
    const parts: string[] = [];
    for (let row = 0; row < size; row++) {
      parts.push(lines ? '{' : isEmpty ? '[\n{' : ',\n{');
      for (let i = 0; i < columns.length; i++) {
        const { name, type, elementType, label } = columns[i];
        parts.push(label, cellText(chunks[i].get(row), type, elementType, name));
      }
      parts.push(lines ? '}\n' : '}');
      isEmpty = false;
    }
    return parts.join('');
  });
  if (!lines) yield isEmpty ? '[]\n' : '\n]\n';
}

function cellText(stored: unknown, type: ColumnType, elementType: ColumnType | undefined, name: string): string {
  if (stored === null) return 'null';
  if (type === 'decimal') return stored as string;
  if (type === 'timestampNs') return `"${formatNanos(stored as bigint)}"`;
  if (type === 'float32') return jsonText(shortestFloat32(stored as number));
  if (elementType === 'float32') {
    return jsonText(Array.from(stored as Iterable<number | null>, (item) => item && shortestFloat32(item)));
  }
  try {
    return jsonText(decodeValue(type, stored));
  } catch (error) {
    const code = error instanceof TickframeError ? error.code : 'UNSUPPORTED';
    throw new TickframeError(code, `Column ${describeValue(name)} cannot be written: ${messageOf(error)}`);
  }
}
