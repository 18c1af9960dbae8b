import { dictionaryPays } from '@tickframe/chunk/internal';
import { allocateCells, type CellArray, type ColumnSource, immutableColumn } from '@tickframe/column-source';
import { type ColumnType, decodeValue, isTime, TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { FileField } from '../fields.js';
import { convertValue } from './convert-value.js';
import { mapValues, storedAt, type Values } from './values.js';

/**
 * Joins pages or batches into one column whose length is known. A dictionary is converted once and its values are then
 * copied by index, so a row costs no object. The type widens when a later piece needs that.
 */
export class ColumnAssembler {
  private size = 0;
  private type: ColumnType | undefined;
  private values: CellArray = [];
  private nulls: Uint8Array | null = null;
  private codes: Map<string, number> | null = null;
  /** The last piece, and its values as this column keeps them. */
  private last: { piece: Values; cells: CellArray } | null = null;

  /** `wanted` is the type that a schema asks for, and `hint` the one that the column had when Tickframe wrote it. */
  constructor(
    private readonly capacity: number,
    private readonly wanted?: ColumnType,
    private readonly hint?: ColumnType,
  ) {}

  /** Adds all of `piece`, or its values at `picks`, where −1 stands for null. */
  add(piece: Values, picks?: Int32Array): void {
    const count = (picks ?? piece.values).length;
    if (this.last?.piece !== piece) this.last = { piece, cells: this.cellsOf(piece, count) };
    const { cells } = this.last;
    const { values, size } = this;
    if (Array.isArray(values)) for (let i = 0; i < count; i++) values.push(cells[picks ? picks[i] : i] ?? null);
    else if (picks === undefined) (values as Int8Array).set(cells as Int8Array, size);
    else if (values.BYTES_PER_ELEMENT < 4) gatherNarrow(cells as Int8Array, picks, values as Int8Array, size);
    else (values.BYTES_PER_ELEMENT === 4 ? gatherWords : gatherPairs)(wordsOf(cells), picks, wordsOf(values), size);

    const { nulls } = piece;
    if (picks === undefined) {
      if (nulls) this.writableNulls().set(nulls, size);
    } else if (nulls || picks.includes(-1)) {
      const mask = this.writableNulls();
      for (let i = 0; i < count; i++) mask[size + i] = picks[i] < 0 ? 1 : (nulls?.[picks[i]] ?? 0);
    }
    this.size += count;
  }

  /** The values so far. At least one piece, which may be empty, must have been added. */
  finish(): Values {
    const { values, size, codes } = this;
    return {
      type: this.type!,
      values: Array.isArray(values) ? values : values.subarray(0, size),
      nulls: this.nulls?.subarray(0, size),
      entries: codes === null ? undefined : [null, ...codes.keys()],
    };
  }

  private cellsOf(piece: Values, count: number): CellArray {
    const type = this.wanted ?? this.typeWith(piece);
    if (type !== this.type) this.retype(type);
    const converted = convertValues(piece, type);
    if (type !== 'string') return converted.values;
    const codes = this.codes && codesOf(converted, this.codes, this.size + Math.max(count, piece.values.length));
    if (codes !== null) return codes;
    if (this.codes !== null) {
      this.values = plainTexts(this.finish());
      this.codes = null;
    }
    return plainTexts(converted);
  }

  /** Pieces of one column differ only as `int64` and `decimal`, or as the two times and their text. */
  private typeWith(piece: Values): ColumnType {
    const { type, hint } = this;
    if (piece.type === (hint === 'decimal' ? 'string' : hint === 'timestampNs' ? 'timestamp' : null)) return hint!;
    if (type === undefined || type === piece.type || this.size === 0) return piece.type;
    if (!isTime(type) || !isTime(piece.type)) return type === 'int64' || type === 'decimal' ? 'decimal' : 'string';
    const { values } = type === 'timestamp' ? this.finish() : piece;
    const fits = (values as Float64Array).every((millis) => Math.abs(millis) <= 2 ** 63 / 1e6);
    return fits ? 'timestampNs' : 'string';
  }

  private retype(type: ColumnType): void {
    const earlier = this.size > 0 ? convertValues(this.finish(), type) : null;
    const grows = type === 'decimal' || type === 'list' || type === 'object';
    this.type = type;
    this.codes = type === 'string' ? new Map() : null;
    this.values = grows ? [] : allocateCells(type === 'string' ? 'int32' : type, this.capacity);
    this.size = 0;
    if (earlier !== null) this.add(earlier);
  }

  private writableNulls(): Uint8Array {
    return (this.nulls ??= new Uint8Array(this.capacity));
  }
}

/** The column for a field, once it is known to have no null that the schema forbids. */
export function columnOfFile(values: Values, { nullable }: FileField): ColumnSource {
  const firstNull = values.nulls?.indexOf(1) ?? -1;
  if (firstNull >= 0 && !nullable) {
    throw new TickframeError('INVALID_VALUE', `Row ${firstNull + 1} is null, which the schema does not allow`);
  }
  return immutableColumn(values.type, firstNull < 0 ? { ...values, nulls: null } : values);
}

function convertValues(piece: Values, type: ColumnType): Values {
  if (piece.type === type) return piece;
  return mapValues(type, piece.values.length, piece.nulls, (i) => {
    const stored = storedAt(piece, i);
    const converted = convertValue(stored, piece.type, type);
    if (converted !== undefined) return converted;
    const value = describeValue(decodeValue(piece.type, stored));
    throw new TickframeError('INVALID_VALUE', `${value}, of type ${piece.type}, is not a valid ${type}`);
  });
}

/** Null when the dictionary no longer pays for a column of `rows` rows. */
function codesOf(texts: Values, dictionary: Map<string, number>, rows: number): Int32Array | null {
  const codes = new Int32Array(texts.values.length);
  for (let i = 0; i < codes.length; i++) {
    const text = storedAt(texts, i) as string | null;
    if (text === null) continue;
    let code = dictionary.get(text);
    if (code === undefined) {
      dictionary.set(text, (code = dictionary.size + 1));
      if (!dictionaryPays(code, rows)) return null;
    }
    codes[i] = code;
  }
  return codes;
}

function plainTexts(texts: Values): unknown[] {
  return Array.from(texts.values, (_, i) => storedAt(texts, i));
}

function wordsOf(cells: CellArray): Int32Array {
  const { buffer, byteOffset, byteLength } = cells as Int32Array;
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

// One loop for each width, so that each sees few kinds of array and none makes a bigint.

function gatherNarrow(from: Int8Array, picks: Int32Array, to: Int8Array, at: number): void {
  for (let i = 0; i < picks.length; i++) if (picks[i] >= 0) to[at + i] = from[picks[i]];
}

function gatherWords(from: Int32Array, picks: Int32Array, to: Int32Array, at: number): void {
  for (let i = 0; i < picks.length; i++) if (picks[i] >= 0) to[at + i] = from[picks[i]];
}

function gatherPairs(from: Int32Array, picks: Int32Array, to: Int32Array, at: number): void {
  for (let i = 0; i < picks.length; i++) {
    const pick = picks[i];
    if (pick < 0) continue;
    to[2 * (at + i)] = from[2 * pick];
    to[2 * (at + i) + 1] = from[2 * pick + 1];
  }
}
