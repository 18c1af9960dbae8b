import { ColumnBuilder } from '@tickframe/file-io';
import { convertValue, jsonText } from '@tickframe/file-io/internal';
import type { ColumnType } from '@tickframe/values';
import { encoderOf, fitsInt64, parseIsoTime } from '@tickframe/values/internal';
import { fitsFloat64, isWhole, nestedNumber } from './numbers.js';
import { BOOL, FLOAT, LIST, LONG, NULL, OBJECT, TEXT, WHOLE } from './scanner.js';

/** Equal texts share one string until there are this many different ones. */
const MAX_SHARED = 2 ** 16;
/** How floats that JSON lacks are written. */
const NOT_FINITE = /^(?:NaN|-?Infinity)$/;

/** The values of one key as they were scanned, until all are known and the column can be given a type. */
export class JsonColumn {
  /** The texts among the values. They may be spelt anew, each in its place, once the last has been set. */
  texts: string[] = [];
  private kinds = new Uint8Array(0);
  /** A number, a boolean, or a place in `longs`, `texts` or `nested`. */
  private cells = new Float64Array(0);
  private readonly longs: string[] = [];
  private readonly nested: unknown[] = [];
  private readonly places = new Map<string, number>();
  /** A bit for each kind. */
  private seen = 0;

  set(row: number, kind: number, value: unknown): void {
    if (kind === NULL) return;
    if (row >= this.kinds.length) this.resize(2 * row + 16);
    this.seen |= 1 << kind;
    this.kinds[row] = kind;
    if (kind <= FLOAT) this.cells[row] = Number(value);
    else if (kind === TEXT) this.cells[row] = this.placeOf(value as string);
    else this.cells[row] = (kind === LONG ? (this.longs as unknown[]) : this.nested).push(value) - 1;
  }

  /** The narrowest type that loses nothing, or `undefined` when every value is null. */
  inferType(): ColumnType | undefined {
    const { seen, texts } = this;
    if (seen === 0) return undefined;
    if (this.nested.length > 0) return seen === 1 << LIST ? 'list' : 'object';
    if (seen & (1 << BOOL)) return seen === 1 << BOOL ? 'bool' : 'string';
    if (seen === 1 << TEXT) return timeTypeOf(texts) ?? 'string';
    return texts.every((text) => NOT_FINITE.test(text)) ? this.numberType() : 'string';
  }

  /** The first row whose kind differs from that of the first value, or −1. All numbers are of one kind. */
  firstOddRow(): number {
    const family = (kind: number): number => (kind === FLOAT || kind === LONG ? WHOLE : kind);
    const first = family(this.kinds.find((kind) => kind !== NULL) ?? NULL);
    return this.seen === 1 << first ? -1 : this.kinds.findIndex((kind) => kind !== NULL && family(kind) !== first);
  }

  /** The first row that has this text. */
  rowOf(text: string): number {
    return this.kinds.findIndex((kind, row) => kind === TEXT && this.texts[this.cells[row]] === text);
  }

  build(type: ColumnType, size: number, nullable: boolean, refuse: (row: number, value: unknown) => never) {
    if (this.kinds.length < size) this.resize(size);
    const { kinds, cells } = this;
    const builder = new ColumnBuilder(type, size);
    const texts = this.texts.map((text) => convertValue(text, 'string', type));
    for (let row = 0; row < size; row++) {
      const kind = kinds[row];
      const stored = kind === TEXT ? texts[cells[row]] : this.storedOf(kind, cells[row], type);
      if (stored === undefined || (stored === null && !nullable)) {
        refuse(row, this.storedOf(kind, cells[row], 'object'));
      }
      builder.push(stored);
    }
    return builder.finish();
  }

  private numberType(): ColumnType {
    const { longs, cells } = this;
    const hasText = this.texts.length > 0;
    if (!hasText && !(this.seen & (1 << FLOAT)) && longs.every(isWhole)) {
      if (longs.length === 0 && cells.every((cell) => (cell | 0) === cell)) return 'int32';
      return longs.every((text) => fitsInt64(BigInt(text))) ? 'int64' : 'decimal';
    }
    if (longs.every(fitsFloat64)) return 'float64';
    const isDecimal = (text: string): boolean => encoderOf('decimal')(text) !== undefined;
    return !hasText && cells.every(Number.isFinite) && longs.every(isDecimal) ? 'decimal' : 'string';
  }

  private storedOf(kind: number, cell: number, type: ColumnType): unknown {
    switch (kind) {
      case WHOLE:
      case FLOAT:
        return convertValue(cell, 'float64', type);
      case BOOL:
        return convertValue(cell, 'bool', type);
      case LONG:
        if (type === 'object') return nestedNumber(this.longs[cell]);
        return convertValue(this.longs[cell], type === 'decimal' ? 'string' : 'decimal', type);
      case TEXT:
        return convertValue(this.texts[cell], 'string', type);
      case LIST:
      case OBJECT:
        if (type === 'string') return jsonText(this.nested[cell]);
        return convertValue(this.nested[cell], kind === LIST ? 'list' : 'object', type);
      default:
        return null;
    }
  }

  private placeOf(text: string): number {
    let place = this.places.get(text);
    if (place !== undefined) return place;
    place = this.texts.push(text) - 1;
    if (place < MAX_SHARED) this.places.set(text, place);
    return place;
  }

  private resize(capacity: number): void {
    const { kinds, cells } = this;
    (this.kinds = new Uint8Array(capacity)).set(kinds);
    (this.cells = new Float64Array(capacity)).set(cells);
  }
}

function timeTypeOf(texts: readonly string[]): ColumnType | undefined {
  let isFine = false;
  for (const text of texts) {
    const time = parseIsoTime(text);
    if (time === null) return undefined;
    isFine ||= time.nanos !== 0;
  }
  if (!isFine) return 'timestamp';
  return texts.every((text) => encoderOf('timestampNs')(text) !== undefined) ? 'timestampNs' : undefined;
}
