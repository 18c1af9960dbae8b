import { MAX_CELL_BYTES } from '@tickframe/file-io';
import { ByteBuffer } from './byte-buffer.js';
import { CLOSE_OBJECT, closerOf, NEEDS_MORE, type Scanner } from './scanner.js';
import { UnfinishedValue } from './unfinished-value.js';

export const MAX_ROW_BYTES = 64 * 2 ** 20;
/** An unfinished value up to this long is scanned again with every piece. */
const SHORT_VALUE = 2 ** 12;
/** A longer one waits for its end. Up to this length it is also scanned whenever it has doubled, to find a fault early. */
const CHECKED_VALUE = 2 ** 20;

/** Reads the items of an array or the members of an object, which need not fit in memory together. */
export interface Container {
  /**
   * Called with the scanner at an item's first byte, to read the item whole or to `enter` it. When the bytes run out it is
   * called again, so it must change nothing before it has scanned. `key` is empty in an array.
   */
  item(byte: number, position: number, key: string): void;
  end?(count: number): void;
}

interface OpenContainer {
  readonly container: Container;
  readonly close: number;
  expects: 'first' | 'key' | 'colon' | 'item' | 'comma';
  count: number;
  key: string;
}

/** Takes JSON in pieces, and hands each value at its top to `root`. */
export class Walker {
  /** How many values the top has had. */
  count = 0;
  /** What the value that is being scanned whole will be, which sets its limit. */
  private unit: 'cell' | 'row' | 'skipped' = 'cell';
  private remedy = '';
  private readonly open: OpenContainer[] = [];
  private readonly held = new ByteBuffer();
  private scannedLength = 0;
  private unfinished: UnfinishedValue | null = null;

  constructor(
    private readonly scanner: Scanner,
    private readonly root: Container,
  ) {}

  get depth(): number {
    return this.open.length;
  }

  push(piece: Uint8Array): void {
    const { held, scannedLength } = this;
    held.append(piece);
    if (scannedLength < SHORT_VALUE) return this.scan();
    const unfinished = (this.unfinished ??= new UnfinishedValue());
    unfinished.follow(held.bytes, this.unit === 'row' ? MAX_CELL_BYTES : Infinity);
    if (this.unit === 'row' && unfinished.memberLength > MAX_CELL_BYTES) this.refuseMember(unfinished);
    if (unfinished.isReady || (held.length > 2 * scannedLength && scannedLength < CHECKED_VALUE)) this.scan();
    else this.checkLength(held.length);
  }

  end(): void {
    this.scan();
    const close = this.open.at(-1)?.close;
    if (this.held.length === 0 && close === undefined) return;
    const bracket = close === CLOSE_OBJECT ? '"}" that closes its object' : '"]" that closes its array';
    const problem =
      this.held.length > 0 && this.unit === 'row' ? 'in the row that starts here' : `before the ${bracket}`;
    throw this.scanner.error('MALFORMED_INPUT', `The file is cut short: it ends ${problem}`);
  }

  /** Steps into the array or object that the scanner is at. */
  enter(container: Container): void {
    const { scanner, open } = this;
    scanner.checkDepth(open.length);
    open.push({ container, close: closerOf(scanner.bytes[scanner.at++]), expects: 'first', count: 0, key: '' });
  }

  /** Steps over the value that the scanner is at. */
  skip(): void {
    const { scanner } = this;
    const start = scanner.at;
    this.unit = 'skipped';
    scanner.skip(0);
    this.checkLength(scanner.at - start);
  }

  /** Says that a row is about to be scanned. `remedy` ends the message if it is past a limit. */
  startRow(remedy: string): void {
    this.unit = 'row';
    this.remedy = remedy;
  }

  checkLength(length: number): void {
    const { scanner, unit } = this;
    if (unit === 'cell' && length > MAX_CELL_BYTES) throw scanner.cellTooLong(undefined, '');
    if (length <= MAX_ROW_BYTES) return;
    const [what, remedy] = unit === 'row' ? ['A row', this.remedy] : ['A value beside the rows', ''];
    throw scanner.error('LIMIT_EXCEEDED', `${what} is over the limit of ${MAX_ROW_BYTES / 2 ** 20} MiB${remedy}`);
  }

  private scan(): void {
    const { scanner, held } = this;
    scanner.bytes = held.bytes;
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
    held.drop(start);
    if (start > 0) this.unfinished = null;
    this.scannedLength = held.length;
    scanner.passed += start;
    scanner.at = 0;
    this.checkLength(held.length);
  }

  private step(byte: number): void {
    const { scanner, open } = this;
    this.unit = 'cell';
    if (open.length === 0) {
      this.root.item(byte, this.count, '');
      this.count++;
      return;
    }
    const top = open[open.length - 1];
    const afterComma = top.close === CLOSE_OBJECT ? 'key' : 'item';
    switch (top.expects) {
      case 'item':
        top.container.item(byte, top.count, top.key);
        top.count++;
        top.expects = 'comma';
        return;
      case 'comma':
        if (scanner.next(top.close)) top.expects = afterComma;
        else open.pop()!.container.end?.(top.count);
        return;
      case 'key':
        top.key = scanner.key();
        top.expects = 'colon';
        return;
      case 'colon':
        scanner.colon();
        top.expects = 'item';
        return;
      case 'first':
        top.expects = byte === top.close ? 'comma' : afterComma;
    }
  }

  private refuseMember({ memberStart, hasKey }: UnfinishedValue): never {
    const { scanner } = this;
    scanner.bytes = this.held.bytes;
    scanner.at = memberStart;
    throw scanner.cellTooLong(hasKey ? scanner.key() : undefined, this.remedy);
  }
}
