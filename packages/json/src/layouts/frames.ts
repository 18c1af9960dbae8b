// A frame is an object that holds a whole table, in one of the layouts of pandas.

import { settleWith } from '@tickframe/file-io/internal';
import { type Container, MAX_ROW_BYTES } from '../scanning/walker.js';
import type { Reading } from './reading.js';

/** Steps into a frame. No row is given out before its end. */
export function enterFrame(reading: Reading, frame: Required<Container>): void {
  reading.isInFrame = reading.rows.numbersRows = true;
  reading.walker.enter({
    item: (byte, position, key) => frame.item(byte, position, key),
    end: (count) => {
      frame.end(count);
      reading.isInFrame = false;
    },
  });
}

/** A guess does not follow one column for ever, since that may be a value with no end. `start` is its offset. */
export function checkGuessedColumn({ isGuess, scanner, orient }: Reading, start: number, limit = MAX_ROW_BYTES): void {
  if (!isGuess || scanner.offset - start <= limit) return;
  const remedy = settleWith('orient', `"${orient}" to read it as a column of a table`);
  throw scanner.error('LIMIT_EXCEEDED', `A value is over the limit of ${limit / 2 ** 20} MiB. ${remedy}`);
}

/** The keys of a frame whose members have set names. */
export class FrameMembers {
  private readonly seen = new Set<string>();

  constructor(private readonly reading: Reading) {}

  add(key: string): void {
    if (this.seen.has(key)) throw this.reading.scanner.repeated(key);
    this.seen.add(key);
  }

  /** Steps over a member that the layout does not have. A guess must lose nothing, so it is given up. */
  skipOther(): void {
    this.reading.checkGuess(false);
    this.reading.walker.skip();
  }

  checkHas(key: string): void {
    const { scanner, orient } = this.reading;
    if (this.seen.has(key)) return;
    throw scanner.error('MALFORMED_INPUT', `The object has no key "${key}", which the layout "${orient}" needs`);
  }
}
