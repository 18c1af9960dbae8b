import { TickframeError } from '@tickframe/values';
import { describeValue, isBytes, isDate, isPlainObject } from '@tickframe/values/internal';
import { ByteReader, ByteWriter, malformed } from './bytes.js';

const MAX_DEPTH = 64;
/** Reading a bigint takes more than linear time. */
const MAX_DIGITS = 10_000;

const NULL = 0;
const UNDEFINED = 1;
const FALSE = 2;
const TRUE = 3;
const WHOLE = 4;
const FLOAT = 5;
const BIGINT = 6;
const TEXT = 7;
const DATE = 8;
const BYTES = 9;
const LIST = 10;
const RECORD = 11;

/** Encodes what JSON can, and also `undefined`, every number, bigints, Dates and `Uint8Array`s. */
export function encodeData(value: unknown): Uint8Array<ArrayBuffer> {
  return writeData(new ByteWriter('data'), value).finish();
}

/** A `Uint8Array` in the result is a view of `bytes`. */
export function decodeData(bytes: Uint8Array): unknown {
  return ByteReader.readAll(bytes, 'data', readData);
}

export function writeData(out: ByteWriter, value: unknown, depth = 0): ByteWriter {
  if (value === null || value === undefined) return out.byte(value === null ? NULL : UNDEFINED);
  if (typeof value === 'boolean') return out.byte(value ? TRUE : FALSE);
  if (typeof value === 'string') return out.byte(TEXT).text(value);
  if (typeof value === 'bigint') return out.byte(BIGINT).text(checkDigits(String(value)));
  if (typeof value === 'number') {
    return Object.is(value, value >>> 0) ? out.byte(WHOLE).whole(value) : out.byte(FLOAT).float(value);
  }
  if (isDate(value)) return out.byte(DATE).float(value.getTime());
  if (isBytes(value)) return out.byte(BYTES).block(value);
  checkDepth(depth);
  if (Array.isArray(value)) {
    out.byte(LIST).whole(value.length);
    for (const item of value) writeData(out, item, depth + 1);
    return out;
  }
  if (!isPlainObject(value)) {
    throw new TickframeError('UNSUPPORTED', `Cannot encode ${describeValue(value)} that is not plain data`);
  }
  const entries = Object.entries(value);
  out.byte(RECORD).whole(entries.length);
  for (const [name, item] of entries) writeData(out.text(name), item, depth + 1);
  return out;
}

export function readData(input: ByteReader, depth = 0): unknown {
  const tag = input.byte();
  switch (tag) {
    case NULL:
      return null;
    case UNDEFINED:
      return undefined;
    case FALSE:
    case TRUE:
      return tag === TRUE;
    case WHOLE:
      return input.whole();
    case FLOAT:
      return input.float();
    case BIGINT:
      return BigInt(checkDigits(input.text()));
    case TEXT:
      return input.text();
    case DATE:
      return new Date(input.float());
    case BYTES:
      return input.block();
    case LIST:
    case RECORD: {
      checkDepth(depth);
      // Grown item by item: each of many nested lists could claim all the bytes that are left.
      const items: unknown[] = [];
      for (let left = input.count(); left > 0; left--) {
        items.push(tag === LIST ? readData(input, depth + 1) : [input.text(), readData(input, depth + 1)]);
      }
      return tag === LIST ? items : Object.fromEntries(items as [string, unknown][]);
    }
    default:
      throw malformed(`a value has the unknown tag ${tag}`);
  }
}

function checkDepth(depth: number): void {
  if (depth >= MAX_DEPTH) throw new TickframeError('LIMIT_EXCEEDED', `A value is nested more than ${MAX_DEPTH} deep`);
}

function checkDigits(digits: string): string {
  if (digits.length > MAX_DIGITS) throw new TickframeError('LIMIT_EXCEEDED', `A bigint has over ${MAX_DIGITS} digits`);
  return digits;
}
