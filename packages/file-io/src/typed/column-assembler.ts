import { dictionaryPays, TextTable } from '@tickframe/chunk/internal';
import { allocateCells, type CellArray, type ColumnSource, immutableColumn } from '@tickframe/column-source';
import { type ColumnType, isTime, TickframeError } from '@tickframe/values';
import type { FileField } from '../fields.js';
import { Arena } from './arena.js';
import { convertValues } from './convert-values.js';
import { placeCells, placeObjects } from './place-cells.js';
import { storedAt, type Values } from './values.js';

/** Texts are looked up this many at a time, so that a dictionary that does not pay is soon given up. */
const TEXT_BATCH = 4096;
/** V8 makes a longer array slow if it is given its length at the start. */
const MAX_PRESIZED = 2 ** 25;

/**
 * Joins pages or batches into one column whose length is known. A dictionary is converted once and its values are then
 * copied by index, so a row costs no object. The type widens when a later piece needs that.
 */
export class ColumnAssembler {
  private size = 0;
  private type: ColumnType | undefined;
  private values: CellArray = [];
  private nulls: Uint8Array | null = null;
  /** Set while the values are codes of texts. */
  private texts: TextTable | null = null;
  /** Set while the values are decimal words. */
  private scale: number | undefined;
  /** The last piece, and its values as this column keeps them, which may be in the arena. */
  private last: { piece: Values; cells: CellArray } | null = null;
  private readonly arena = new Arena();

  /** `wanted` is the type that a schema asks for, and `hint` the one that the column had when Tickframe wrote it. */
  constructor(
    private readonly capacity: number,
    private readonly wanted?: ColumnType,
    private readonly hint?: ColumnType,
  ) {}

  /** Adds a copy of `piece`, or of its values at `picks`. With `gaps`, they go to the rows that have 0, and the rest are null. */
  add(piece: Values, picks?: Int32Array, gaps?: Uint8Array): void {
    const count = (gaps ?? picks ?? piece.values).length;
    if (this.last?.piece !== piece) this.last = { piece, cells: this.cellsOf(piece, count) };
    const { cells } = this.last;
    const { values, size } = this;
    if (Array.isArray(values)) placeObjects(cells as unknown[], picks, gaps, values, size);
    else placeCells(cells as Int8Array, picks, gaps, values, size);

    if (piece.nulls) {
      const nulls = this.writableNulls();
      placeCells(piece.nulls, picks, gaps, nulls, size);
      if (gaps) for (let i = 0; i < count; i++) nulls[size + i] |= gaps[i];
    } else if (gaps) {
      this.writableNulls().set(gaps, size);
    }
    this.size += count;
  }

  /** The values so far. At least one piece, which may be empty, must have been added. */
  finish(): Values {
    const { values, size } = this;
    return {
      type: this.type!,
      values:
        values.length === size ? values : Array.isArray(values) ? values.slice(0, size) : values.subarray(0, size),
      nulls: this.nulls?.subarray(0, size),
      entries: this.texts?.values as (string | null)[] | undefined,
      scale: this.scale,
    };
  }

  private cellsOf(piece: Values, count: number): CellArray {
    const type = this.wanted ?? this.typeWith(piece);
    if (type !== this.type) this.retype(type);
    this.arena.reset();
    const converted = convertValues(piece, type, this.arena);
    if (this.scale !== undefined && converted.scale !== undefined) {
      this.scale = Math.max(this.scale, converted.scale);
      return converted.values;
    }
    if (type !== 'string' && type !== 'decimal') return converted.values;
    if (converted.values.length === 0) return this.values.slice(0, 0);
    const texts = plainTexts(converted);
    const codes = this.texts && this.codesOf(texts, this.texts, this.size + Math.max(count, texts.length));
    if (codes !== null) return codes;
    if (!Array.isArray(this.values)) this.becomePlain();
    return texts;
  }

  /** Pieces of one column differ only as `int64` and `decimal`, or as the two times and their text. */
  private typeWith(piece: Values): ColumnType {
    const { type, hint } = this;
    if (piece.type === (hint === 'decimal' ? 'string' : hint === 'timestampNs' ? 'timestamp' : null)) return hint!;
    if (type === undefined || type === piece.type || this.size === 0) return piece.type;
    if (!isTime(type) || !isTime(piece.type)) return type === 'int64' || type === 'decimal' ? 'decimal' : 'string';
    const { values } = type === 'timestamp' ? this.finish() : piece;
    return fitInNanos(values as Float64Array) ? 'timestampNs' : 'string';
  }

  private retype(type: ColumnType): void {
    const earlier = this.size > 0 ? convertValues(this.finish(), type, new Arena()) : null;
    const cellType = type === 'string' ? 'int32' : type === 'decimal' ? 'float64' : type;
    this.type = type;
    this.scale = type === 'decimal' ? 0 : undefined;
    this.texts = type === 'string' ? new TextTable() : null;
    this.texts?.idOf(null, true);
    this.values = type === 'list' || type === 'object' ? [] : allocateCells(cellType, this.capacity);
    this.size = 0;
    if (earlier !== null) this.add(earlier);
  }

  /** Null when the dictionary no longer pays for a column of `rows` rows. */
  private codesOf(texts: unknown[], table: TextTable, rows: number): Int32Array | null {
    const codes = this.arena.take(Int32Array, texts.length);
    for (let start = 0; start < texts.length; start += TEXT_BATCH) {
      const batch = texts.slice(start, start + TEXT_BATCH);
      table.lookUp(batch, null, null, batch.length, codes.subarray(start), true);
      if (!dictionaryPays(table.values.length - 1, rows)) return null;
    }
    return codes;
  }

  /** Gives up codes or words, for text. */
  private becomePlain(): void {
    const earlier = this.finish();
    const values = (this.values = new Array<unknown>(Math.min(this.capacity, MAX_PRESIZED)));
    for (let i = 0; i < this.size; i++) values[i] = storedAt(earlier, i);
    this.texts = null;
    this.scale = undefined;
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
  const nulls = firstNull < 0 ? null : values.nulls;
  return immutableColumn(values.type, { ...values, nulls, entries: values.entries?.map(standalone) });
}

/** A text that was cut from a block would keep all of the block in memory. Joining and cutting it again makes a copy. */
function standalone(text: string | null): string | null {
  return text && ` ${text}`.slice(1);
}

function plainTexts(texts: Values): unknown[] {
  return Array.isArray(texts.values)
    ? texts.values
    : Array.from(texts.values as Int32Array, (_, i) => storedAt(texts, i));
}

function fitInNanos(millis: Float64Array): boolean {
  for (let i = 0; i < millis.length; i++) if (Math.abs(millis[i]) > 2 ** 63 / 1e6) return false;
  return true;
}
