import { ColumnBuilder } from '@tickframe/file-io';
import { convertValue, jsonText } from '@tickframe/file-io/internal';
import type { ColumnType } from '@tickframe/values';
import { encoderOf, fitsInt64 } from '@tickframe/values/internal';
import { fitsFloat64, isWhole, nestedNumber } from '../scanning/numbers.js';
import { BOOL, FLOAT, LIST, LONG, NULL, OBJECT, TEXT, WHOLE } from '../scanning/scanner.js';
import { isBlank, timeTypeOf } from './time-texts.js';

/** Equal texts share one string until there are this many different ones. */
const MAX_SHARED = 2 ** 16;
/** How floats that JSON lacks are written. */
const NOT_FINITE = /^(?:NaN|-?Infinity)$/;
/** A column with a value in fewer than one row of this many keeps no cells for its nulls. */
const SPARSE_RATIO = 16;

const NO_KINDS = /* @__PURE__ */ new Uint8Array(0);
const NO_CELLS = /* @__PURE__ */ new Float64Array(0);

/** The values of one key as they were scanned, until all are known and the column can be given a type. Nulls are not kept. */
export class JsonColumn {
  /** The texts among the values. They may be spelt anew, each in its place, once the last has been set. */
  texts: string[] = [];
  private count = 0;
  private kinds = NO_KINDS;
  /** A number, a boolean, or a place in `longs`, `texts` or `nested`. */
  private cells = NO_CELLS;
  /** The row of each value, once a row has been without one. */
  private rows: Int32Array | null = null;
  private readonly longs: string[] = [];
  private readonly nested: unknown[] = [];
  private readonly places = new Map<string, number>();
  /** A bit for each kind. */
  private seen = 0;

  /** Rows must ascend. */
  set(row: number, kind: number, value: unknown): void {
    if (kind === NULL) return;
    const at = this.count++;
    if (at === this.kinds.length) this.resize(2 * at + 4);
    if (row !== at) (this.rows ??= this.rowsSoFar())[at] = row;
    this.seen |= 1 << kind;
    this.kinds[at] = kind;
    if (kind <= FLOAT) this.cells[at] = Number(value);
    else if (kind === TEXT) this.cells[at] = this.placeOf(value as string);
    else this.cells[at] = (kind === LONG ? (this.longs as unknown[]) : this.nested).push(value) - 1;
  }

  /** Whether each value is the number of its row. */
  countsRows(): boolean {
    for (let at = 0; at < this.count; at++) if (this.kinds[at] !== WHOLE || this.cells[at] !== at) return false;
    return this.rows === null;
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
    const first = family(this.kinds[0] ?? NULL);
    if (this.seen === 1 << first) return -1;
    return this.rowAt(this.kinds.findIndex((kind) => kind !== NULL && family(kind) !== first));
  }

  /** The first row that has this text. */
  rowOf(text: string): number {
    return this.rowAt(this.kinds.findIndex((kind, at) => kind === TEXT && this.texts[this.cells[at]] === text));
  }

  build(type: ColumnType, size: number, nullable: boolean, refuse: (row: number, value: unknown) => never) {
    const { kinds, cells, rows, count } = this;
    const isSparse = nullable && count * SPARSE_RATIO < size;
    const builder = new ColumnBuilder(type, isSparse ? count : size);
    const isCoded = type === 'string' && this.seen === 1 << TEXT && this.texts.length < MAX_SHARED;
    const codes = isCoded ? builder.codesOf(this.texts) : null;
    const texts = isCoded ? [] : this.texts.map((text) => storedText(text, type));
    const skipTo = (row: number): void => {
      if (!nullable && builder.size < row) refuse(builder.size, null);
      while (!isSparse && builder.size < row) {
        if (isCoded) builder.pushCode(0);
        else builder.push(null);
      }
    };
    for (let at = 0; at < count; at++) {
      if (rows !== null) skipTo(rows[at]);
      if (codes !== null) {
        builder.pushCode(codes[cells[at]]);
        continue;
      }
      const kind = kinds[at];
      const stored = kind === TEXT ? texts[cells[at]] : this.storedOf(kind, cells[at], type);
      if (stored === undefined) refuse(this.rowAt(at), this.storedOf(kind, cells[at], 'object'));
      if (stored === null && !nullable) refuse(this.rowAt(at), null);
      builder.push(stored);
    }
    skipTo(size);
    return isSparse ? builder.finishAt((rows ?? this.rowsSoFar()).slice(0, count)) : builder.finish();
  }

  private rowAt(at: number): number {
    return this.rows === null || at < 0 ? at : this.rows[at];
  }

  private rowsSoFar(): Int32Array {
    const rows = new Int32Array(this.kinds.length);
    for (let at = 0; at < this.count; at++) rows[at] = at;
    return rows;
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
    const { kinds, cells, rows } = this;
    if (rows !== null) (this.rows = new Int32Array(capacity)).set(rows);
    (this.kinds = new Uint8Array(capacity)).set(kinds);
    (this.cells = new Float64Array(capacity)).set(cells);
  }
}

/** Blank text is null in a column of times, numbers or booleans. */
function storedText(text: string, type: ColumnType): unknown {
  const stored = convertValue(text, 'string', type);
  return stored === undefined && isBlank(text) ? null : stored;
}
