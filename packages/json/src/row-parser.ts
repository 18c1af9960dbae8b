import { MAX_CELL_BYTES, MAX_COLUMNS } from '@tickframe/file-io';
import { concatBytes, settleWith } from '@tickframe/file-io/internal';
import { describeValue, suggest } from '@tickframe/values/internal';
import type { JsonRows } from './json-rows.js';
import type { JsonOptions } from './options.js';
import { CLOSE_LIST, CLOSE_OBJECT, LIST, NEEDS_MORE, OPEN_LIST, OPEN_OBJECT, Scanner } from './scanner.js';

const MAX_ROW_BYTES = 64 * 2 ** 20;
/** An unfinished row longer than this waits for twice the bytes, or a line break, before it is scanned again. */
const LONG_ROW = 2 ** 12;

export const SETTLE_ROWS_KEY = /* @__PURE__ */ settleWith('rowsKey', 'that key to read its items as the rows');

/** A member is a key, with its value, of the object around the rows. */
type Place = 'outside' | 'arrayStart' | 'beforeRow' | 'afterRow' | 'beforeMember' | 'afterMember';

interface Key {
  readonly name: string;
  /** As it was first written, with its quotes. */
  readonly bytes: Uint8Array;
  /** The last attempt at a row that had this key. */
  attempt: number;
  column: number;
}

/** Finds the rows in pieces of JSON: objects in an array, which may be under a key, or one after another. */
export class RowParser {
  /** Whether there has been nothing but white space. */
  isBlank = true;
  /** Whether there has been an array of rows. */
  hasArray = false;
  private readonly scanner: Scanner;
  private readonly rowsKey: string | undefined;
  private readonly members = new Set<string>();
  private place: Place = 'outside';
  private held: Uint8Array[] = [];
  private heldLength = 0;
  private scannedLength = 0;
  private attempt = 0;
  private readonly known = new Map<string, Key>();
  // The row being scanned. The keys of the row before are the guess for its own.
  private readonly keys: Key[] = [];
  private readonly kinds: number[] = [];
  private readonly values: unknown[] = [];

  constructor(
    private readonly rows: JsonRows,
    options: JsonOptions,
  ) {
    this.scanner = new Scanner(options);
    this.rowsKey = options.rowsKey;
  }

  push(piece: Uint8Array): void {
    this.held.push(piece.slice());
    this.heldLength += piece.length;
    const mayEndLine = this.place === 'outside' && !this.held[0].includes(0x0a) && piece.includes(0x0a);
    const isDue = this.heldLength > Math.min(2 * this.scannedLength, MAX_ROW_BYTES);
    if (this.scannedLength < LONG_ROW || isDue || mayEndLine) this.scan();
  }

  end(): void {
    this.scan();
    if (this.heldLength === 0 && this.place === 'outside') return;
    const inArray = this.heldLength > 0 ? 'in the row that starts here' : 'before the "]" that closes its array';
    const problem = this.place.endsWith('Member') ? 'before the "}" that closes its object' : inArray;
    throw this.scanner.error('MALFORMED_INPUT', `The file is cut short: it ends ${problem}`);
  }

  private scan(): void {
    const { scanner } = this;
    scanner.bytes = this.held.length === 1 ? this.held[0] : concatBytes(this.held);
    let start = -1;
    let { line } = scanner;
    try {
      for (;;) {
        const byte = scanner.peek();
        start = scanner.at;
        line = scanner.line;
        this.step(byte);
        start = -1;
      }
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
    }
    if (start < 0) start = scanner.at;
    else scanner.line = line;
    this.held = [scanner.bytes.subarray(start)];
    this.scannedLength = this.heldLength = this.held[0].length;
    scanner.passed += start;
    scanner.at = 0;
    this.checkRowLength(this.heldLength);
  }

  private step(byte: number): void {
    const { scanner, place } = this;
    this.isBlank = false;
    const afterArray = this.rowsKey === undefined ? 'outside' : 'afterMember';
    if (place === 'afterRow') {
      this.place = scanner.next(CLOSE_LIST) ? 'beforeRow' : afterArray;
    } else if (this.rowsKey !== undefined && place !== 'beforeRow' && place !== 'arrayStart') {
      this.stepAroundRows(byte, this.rowsKey);
    } else if (byte === OPEN_OBJECT) {
      this.row();
      if (place !== 'outside') this.place = 'afterRow';
    } else if (place === 'outside' ? byte === OPEN_LIST : place === 'arrayStart' && byte === CLOSE_LIST) {
      scanner.at++;
      this.hasArray = true;
      this.place = place === 'outside' ? 'arrayStart' : afterArray;
    } else {
      throw scanner.unexpected(
        place === 'outside' ? 'an array of objects, or an object a line' : 'an object for a row',
      );
    }
  }

  private stepAroundRows(byte: number, rowsKey: string): void {
    const { scanner, place, members } = this;
    if (place === 'beforeMember') {
      const name = scanner.key();
      if (members.has(name)) throw scanner.repeated(name);
      scanner.colon();
      if (name !== rowsKey) scanner.value(0);
      else if (scanner.peek() === OPEN_LIST) scanner.at++;
      else throw scanner.unexpected(`an array of rows under ${describeValue(name)}`);
      members.add(name);
      this.hasArray = true;
      this.place = name === rowsKey ? 'arrayStart' : 'afterMember';
      return;
    }
    if (place === 'outside' && byte !== OPEN_OBJECT) {
      throw scanner.unexpected(`an object with the key ${describeValue(rowsKey)}`);
    }
    const hasMore = place === 'outside' ? scanner.open(CLOSE_OBJECT) : scanner.next(CLOSE_OBJECT);
    this.place = hasMore ? 'beforeMember' : 'outside';
    if (hasMore) return;
    if (!members.has(rowsKey)) {
      const problem = `The object has no key ${describeValue(rowsKey)}. ${suggest(rowsKey, members)}`;
      throw scanner.error('MALFORMED_INPUT', problem);
    }
    members.clear();
  }

  private row(): void {
    const { scanner, keys, kinds, values, rows } = this;
    const { line, at: rowStart } = scanner;
    const attempt = ++this.attempt;
    let count = 0;
    for (let more = scanner.open(CLOSE_OBJECT); more; more = scanner.next(CLOSE_OBJECT)) {
      const key = (keys[count] = this.key(keys[count]));
      if (key.attempt === attempt) throw scanner.repeated(key.name);
      key.attempt = attempt;
      scanner.colon();
      const start = scanner.at;
      values[count] = scanner.value(0);
      kinds[count++] = scanner.kind;
      if (scanner.at - start > MAX_CELL_BYTES) {
        const problem = `The value of ${describeValue(key.name)} is over the limit of ${MAX_CELL_BYTES / 2 ** 20} MiB`;
        const mayBeRows = scanner.kind === LIST && this.place === 'outside';
        throw scanner.error('LIMIT_EXCEEDED', mayBeRows ? `${problem}. ${SETTLE_ROWS_KEY}` : problem);
      }
    }
    this.checkRowLength(scanner.at - rowStart);
    for (let i = 0; i < count; i++) {
      if (keys[i].column < 0) keys[i].column = rows.addColumn(keys[i].name);
      rows.set(keys[i].column, kinds[i], values[i]);
    }
    rows.endRow(line);
  }

  private key(guess: Key | undefined): Key {
    const { scanner, known } = this;
    scanner.peek();
    const { bytes, at: start } = scanner;
    if (guess !== undefined && startsWith(bytes, start, guess.bytes)) {
      scanner.at += guess.bytes.length;
      return guess;
    }
    const name = scanner.key();
    if (!known.has(name)) known.set(name, { name, bytes: bytes.slice(start, scanner.at), attempt: 0, column: -1 });
    if (known.size > MAX_COLUMNS) {
      throw scanner.error('LIMIT_EXCEEDED', `There are more than ${MAX_COLUMNS} columns, which is the limit`);
    }
    return known.get(name)!;
  }

  private checkRowLength(length: number): void {
    if (length <= MAX_ROW_BYTES) return;
    throw this.scanner.error('LIMIT_EXCEEDED', `A row is over the limit of ${MAX_ROW_BYTES / 2 ** 20} MiB`);
  }
}

function startsWith(bytes: Uint8Array, start: number, prefix: Uint8Array): boolean {
  if (start + prefix.length > bytes.length) return false;
  for (let i = 0; i < prefix.length; i++) if (bytes[start + i] !== prefix[i]) return false;
  return true;
}
