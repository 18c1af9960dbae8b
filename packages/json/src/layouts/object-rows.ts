import { MAX_COLUMNS } from '@tickframe/file-io';
import { CLOSE_OBJECT, startsWith } from '../scanning/scanner.js';
import type { Reading } from './reading.js';

interface Key {
  readonly name: string;
  /** As it was first written, with its quotes. */
  readonly bytes: Uint8Array;
  /** The last attempt at a row that had this key, and the key's place in that row. */
  attempt: number;
  place: number;
  column: number;
}

/** Reads rows that are objects. */
export class ObjectRows {
  private attempt = 0;
  private readonly known = new Map<string, Key>();
  // The row being scanned. The keys of the row before are the guess for its own.
  private readonly keys: Key[] = [];
  private readonly kinds: number[] = [];
  private readonly values: unknown[] = [];
  private count = 0;

  constructor(private readonly reading: Reading) {}

  /** The keys and values of the last row. */
  lastRow(): [string, unknown][] {
    return this.keys.slice(0, this.count).map(({ name }, i) => [name, this.values[i]]);
  }

  /** `remedy` ends the message for a row that is past a limit. */
  read(remedy = ''): void {
    const { keys, kinds, values } = this;
    const { scanner, walker, rows } = this.reading;
    const { line, at: start } = scanner;
    const attempt = ++this.attempt;
    let count = 0;
    walker.startRow(remedy);
    for (let more = scanner.open(CLOSE_OBJECT); more; more = scanner.next(CLOSE_OBJECT)) {
      const key = this.key(keys[count], remedy);
      if (key.attempt === attempt) {
        scanner.onRepeat(key.name);
      } else {
        key.attempt = attempt;
        keys[(key.place = count++)] = key;
      }
      scanner.colon();
      values[key.place] = scanner.cell(key.name, remedy);
      kinds[key.place] = scanner.kind;
    }
    walker.checkLength(scanner.at - start);
    for (let i = 0; i < count; i++) {
      if (keys[i].column < 0) keys[i].column = rows.columnNamed(keys[i].name);
      rows.set(keys[i].column, kinds[i], values[i]);
    }
    this.count = count;
    rows.endRow(line);
  }

  private key(guess: Key | undefined, remedy: string): Key {
    const { known } = this;
    const { scanner } = this.reading;
    scanner.peek();
    const { bytes, at: start } = scanner;
    if (guess !== undefined && startsWith(bytes, start, guess.bytes)) {
      scanner.at += guess.bytes.length;
      return guess;
    }
    const name = scanner.key();
    let key = known.get(name);
    if (key !== undefined) return key;
    if (known.size === MAX_COLUMNS) {
      throw scanner.error('LIMIT_EXCEEDED', `There are more than ${MAX_COLUMNS} columns, which is the limit${remedy}`);
    }
    known.set(name, (key = { name, bytes: bytes.slice(start, scanner.at), attempt: 0, place: 0, column: -1 }));
    return key;
  }
}
