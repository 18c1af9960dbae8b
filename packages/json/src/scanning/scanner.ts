import { fileError, type FileOptions, MAX_CELL_BYTES, MAX_NESTING } from '@tickframe/file-io';
import { decodeText } from '@tickframe/file-io/internal';
import type { ErrorCode, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { nestedNumber } from './numbers.js';
import { RecentTexts } from './recent-texts.js';

// The kinds of value. WHOLE and FLOAT come as numbers. LONG comes as its text, since a number might lose digits.
export const NULL = 0;
export const BOOL = 1;
export const WHOLE = 2;
export const FLOAT = 3;
export const LONG = 4;
export const TEXT = 5;
export const LIST = 6;
export const OBJECT = 7;

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const OPEN_LIST = 0x5b;
export const CLOSE_LIST = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
export const COLON = 0x3a;
export const BACKSLASH = 0x5c;

/** Thrown when the bytes end inside a value, which is scanned again once there are more. */
export const NEEDS_MORE = Symbol('needs more');

/** So few bytes do not repay a table of recent texts. */
const SMALL_INPUT = 2 ** 12;
const EXACT_DIGITS = 15;
const MAX_NUMBER_LENGTH = 10_000;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const POWERS = /* @__PURE__ */ Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));
/** The last three are not JSON, but Python writes them. */
const WORDS = /* @__PURE__ */ [null, true, false, NaN, Infinity, -Infinity].map((value) => ({
  word: Uint8Array.from(String(value), (letter) => letter.charCodeAt(0)),
  value,
  kind: value === null ? NULL : typeof value === 'boolean' ? BOOL : FLOAT,
}));

/** What a character most likely starts, where JSON does not allow it. */
const FOREIGN: Partial<Record<string, string>> = {
  '/': 'comments',
  '#': 'comments',
  '`': 'Markdown code fences',
  "'": 'single quotes',
};

/** Reads JSON values from UTF-8. `JSON.parse` would round long numbers, and say nothing of a repeated key. */
export class Scanner {
  bytes: Uint8Array = new Uint8Array(0);
  at = 0;
  line = 1;
  /** How many bytes came before `bytes`. */
  passed = 0;
  /** The kind of the last value. */
  kind = NULL;
  private recent: RecentTexts | null = null;

  constructor(
    private readonly options: FileOptions,
    /** Told of a key that an object has twice. The last value stays. */
    readonly onRepeat: (key: string) => void = () => {},
  ) {}

  /** How many bytes of the input have been read. */
  get offset(): number {
    return this.passed + this.at;
  }

  get place(): string {
    return `line ${this.line}, offset ${this.offset}`;
  }

  /** The next byte that is not white space. */
  peek(): number {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === 0x0a) this.line++;
      else if (byte !== 0x20 && byte !== 0x0d && byte !== 0x09) return byte;
    }
    throw NEEDS_MORE;
  }

  /** Steps over an opening bracket, and says whether any item follows. */
  open(close: number): boolean {
    this.at++;
    if (this.peek() !== close) return true;
    this.at++;
    return false;
  }

  /** Steps over what follows an item, and says whether there is another. */
  next(close: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== close) throw this.unexpected(`"," or "${String.fromCharCode(close)}"`);
    this.at++;
    return byte === COMMA;
  }

  key(): string {
    if (this.peek() !== QUOTE) throw this.unexpected('a key in double quotes');
    return this.text();
  }

  colon(): void {
    if (this.peek() !== COLON) throw this.unexpected('":"');
    this.at++;
  }

  value(depth: number): unknown {
    const byte = this.peek();
    if (byte === QUOTE) {
      this.kind = TEXT;
      return this.text();
    }
    if (byte !== OPEN_LIST && byte !== OPEN_OBJECT)
      return byte <= ZERO + 9 ? (this.shortNumber() ?? this.word()) : this.word();
    this.checkDepth(depth);
    const value = byte === OPEN_LIST ? this.list(depth + 1) : this.object(depth + 1);
    this.kind = byte === OPEN_LIST ? LIST : OBJECT;
    return value;
  }

  /** A value that is to be one cell. `name` is its key, if it has one. */
  cell(name?: string, remedy = ''): unknown {
    const start = this.at;
    const value = this.value(0);
    if (this.at - start > MAX_CELL_BYTES) throw this.cellTooLong(name, remedy);
    return value;
  }

  /** Checks a value, and keeps nothing of it. */
  skip(depth: number): void {
    const byte = this.peek();
    if (byte !== OPEN_LIST && byte !== OPEN_OBJECT) return void this.value(depth);
    this.checkDepth(depth);
    const close = closerOf(byte);
    for (let more = this.open(close); more; more = this.next(close)) {
      if (byte === OPEN_OBJECT) {
        this.key();
        this.colon();
      }
      this.skip(depth + 1);
    }
  }

  checkDepth(depth: number): void {
    if (depth >= MAX_NESTING) throw this.error('LIMIT_EXCEEDED', `Values are nested more than ${MAX_NESTING} deep`);
  }

  cellTooLong(name: string | undefined, remedy: string): TickframeError {
    const value = name === undefined ? 'A value' : `The value of ${describeValue(name)}`;
    return this.error('LIMIT_EXCEEDED', `${value} is over the limit of ${MAX_CELL_BYTES / 2 ** 20} MiB${remedy}`);
  }

  error(code: ErrorCode, problem: string): TickframeError {
    return fileError(code, this.options, problem, this.place);
  }

  unexpected(expected: string): TickframeError {
    const [found] = new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.bytes.subarray(this.at, this.at + 4));
    const before = this.bytes.subarray(0, this.at).findLast((byte) => byte > 0x20);
    const isTrailing = before === COMMA && (found === ']' || found === '}');
    const foreign = isTrailing ? 'comma after the last item' : FOREIGN[found];
    const note = foreign === undefined ? '' : `. JSON has no ${foreign}.`;
    return this.error('MALFORMED_INPUT', `Expected ${expected}, but found ${describeValue(found)}${note}`);
  }

  repeated(key: string): TickframeError {
    return this.error('MALFORMED_INPUT', `The key ${describeValue(key)} appears twice in one object`);
  }

  private item(depth: number): unknown {
    const value = this.value(depth);
    return this.kind === LONG ? nestedNumber(value as string) : value;
  }

  private list(depth: number): readonly unknown[] {
    const items: unknown[] = [];
    for (let more = this.open(CLOSE_LIST); more; more = this.next(CLOSE_LIST)) items.push(this.item(depth));
    return Object.freeze(items);
  }

  private object(depth: number): object {
    const fields: Record<string, unknown> = {};
    for (let more = this.open(CLOSE_OBJECT); more; more = this.next(CLOSE_OBJECT)) {
      const key = this.key();
      if (Object.hasOwn(fields, key)) this.onRepeat(key);
      this.colon();
      const value = this.item(depth);
      // Assigning to an inherited name would set the prototype, or throw where that is frozen.
      if (key in fields)
        Object.defineProperty(fields, key, { value, writable: true, enumerable: true, configurable: true });
      else fields[key] = value;
    }
    return fields;
  }

  private text(): string {
    const { bytes, at: start } = this;
    let hasEscape = false;
    for (let at = start + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) {
        const text = hasEscape ? this.unescape(decodeText(bytes, start, at + 1)) : this.plainText(start + 1, at);
        this.at = at + 1;
        return text;
      }
      if (byte === BACKSLASH) {
        hasEscape = true;
        at++;
      } else if (byte < 0x20) {
        throw this.error(
          'MALFORMED_INPUT',
          'Text has no closing quote, or holds a raw line break or control character',
        );
      }
    }
    throw NEEDS_MORE;
  }

  private plainText(start: number, end: number): string {
    if (this.offset < SMALL_INPUT) return decodeText(this.bytes, start, end);
    return (this.recent ??= new RecentTexts()).decode(this.bytes, start, end);
  }

  private unescape(quoted: string): string {
    try {
      return JSON.parse(quoted) as string;
    } catch {
      throw this.error('MALFORMED_INPUT', `The text ${describeValue(quoted.slice(1, -1))} has an invalid escape`);
    }
  }

  /** A plain number of up to 15 digits, which one division gives exactly. Anything else is left for `word`. */
  private shortNumber(): number | undefined {
    const { bytes } = this;
    const start = bytes[this.at] === MINUS ? this.at + 1 : this.at;
    let units = 0;
    let point = -1;
    let at = start;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= ZERO + 9) units = 10 * units + (byte - ZERO);
      else if (byte === POINT && point < 0) point = at;
      else break;
    }
    const wholeDigits = (point < 0 ? at : point) - start;
    if (at === bytes.length || isInWord(bytes[at]) || at - start > EXACT_DIGITS || point === at - 1) return undefined;
    if (wholeDigits === 0 || (wholeDigits > 1 && bytes[start] === ZERO)) return undefined;
    const size = point < 0 ? units : units / POWERS[at - point - 1];
    const value = start > this.at ? -size : size;
    this.kind = point < 0 ? WHOLE : FLOAT;
    this.at = at;
    return value;
  }

  private word(): unknown {
    const { bytes, at: start } = this;
    let end = start;
    while (end < bytes.length && isInWord(bytes[end])) end++;
    if (end - start > MAX_NUMBER_LENGTH) {
      throw this.error('LIMIT_EXCEEDED', `A number has more than ${MAX_NUMBER_LENGTH} characters, which is the limit`);
    }
    if (end === bytes.length) throw NEEDS_MORE;
    if (end === start) throw this.unexpected('a value');
    for (let i = 0; i < WORDS.length; i++) {
      const { word, value, kind } = WORDS[i];
      if (word.length !== end - start || !startsWith(bytes, start, word)) continue;
      this.at = end;
      this.kind = kind;
      return value;
    }
    const text = decodeText(bytes, start, end);
    if (!NUMBER.test(text)) {
      throw this.error('MALFORMED_INPUT', `${describeValue(text)} is not a JSON value. Text needs double quotes.`);
    }
    this.at = end;
    const value = Number(text);
    const isLong = Number.isInteger(value) || String(value) !== text;
    this.kind = isLong ? LONG : FLOAT;
    return isLong ? text : value;
  }
}

export function closerOf(open: number): number {
  return open === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT;
}

export function startsWith(bytes: Uint8Array, start: number, prefix: Uint8Array): boolean {
  if (start + prefix.length > bytes.length) return false;
  for (let i = 0; i < prefix.length; i++) if (bytes[start + i] !== prefix[i]) return false;
  return true;
}

/** Letters, digits, signs and the point. */
function isInWord(byte: number): boolean {
  const letter = byte | 0x20;
  if (letter >= 0x61 && letter <= 0x7a) return true;
  return (byte >= ZERO && byte <= ZERO + 9) || byte === POINT || byte === MINUS || byte === 0x2b;
}
