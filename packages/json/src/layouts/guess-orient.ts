import { entriesOf } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import type { JsonOptions, Orient } from '../options.js';
import { NEEDS_MORE, OPEN_LIST, OPEN_OBJECT, QUOTE, Scanner } from '../scanning/scanner.js';

const MAX_HEAD_BYTES = 4096;

/** The layout of pandas that the input starts like, if any. A whole line of JSON is always enough to tell. */
export function guessOrient(head: Uint8Array, options: JsonOptions): Orient | undefined | typeof NEEDS_MORE {
  const scanner = new Scanner(options);
  scanner.bytes = head.subarray(0, MAX_HEAD_BYTES);
  const schema = new Map(entriesOf(options.schema ?? {}, 'schema'));
  try {
    const key = firstKey(scanner);
    if (key === undefined) return undefined;
    scanner.colon();
    const isList = scanner.peek() === OPEN_LIST;
    // A schema that takes the first member for one cell shows that the object is meant as a row.
    if (String(schema.get(key)).startsWith(isList ? 'list' : 'object')) return undefined;
    if (isList) return key === 'columns' || key === 'index' ? 'split' : undefined;
    const inner = firstKey(scanner);
    // With 0 as both the first column and the first row, either could be on the outside.
    if (inner === undefined || (key === '0' && inner === '0')) return undefined;
    if (key === '0') return 'index';
    return inner === '0' ? 'columns' : key === 'schema' && inner === 'fields' ? 'table' : undefined;
  } catch (error) {
    if (error === NEEDS_MORE) return head.length < MAX_HEAD_BYTES ? NEEDS_MORE : undefined;
    // The reading proper will come to the same fault.
    if (error instanceof TickframeError) return undefined;
    throw error;
  }
}

function firstKey(scanner: Scanner): string | undefined {
  if (scanner.peek() !== OPEN_OBJECT) return undefined;
  scanner.at++;
  return scanner.peek() === QUOTE ? scanner.key() : undefined;
}
