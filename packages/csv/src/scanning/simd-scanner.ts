import { instantiate } from '@tickframe/chunk/internal';
import { Byte, wholeLines } from './ascii.js';
import { type Dialect, usualLength } from './dialect.js';
import { Form } from './forms.js';
import { PLAIN_ROWS_BASE64 } from './plain-rows.js';
import { POWERS_OF_TEN, type RawColumn } from './raw-column.js';

/** Byte addresses in the memory that plain-rows/memory.wat describes. */
const enum At {
  Powers = 256,
  BatchEnd = 512,
  DeferredCount = 516,
  Input = 4096,
  Forms = 573440,
  Ints = 577536,
  Floats = 593920,
  Deferred = 626688,
  Codes = 720916,
}

/** What `convert` says that it stored. */
const enum Stored {
  Text = 1 << Form.Text,
  Int = 1 << Form.Int,
  Null = 1 << 31,
  Floats = ~(Text | Int | Null),
}

const MAX_INPUT = 2 ** 18;
/** A batch is gone through once for each column, so it should stay in the nearest cache. */
const BATCH_CELLS = 4096;
/** But a wide one needs this many rows to pay for the calls that each column takes. */
const WIDE_BATCH_ROWS = 128;
/** The list of separators has room for a batch this wide. */
const MAX_COLUMNS = 512;
const DELIMITERS = ',;\t|';

interface Exports {
  findRows(start: number, delimiter: number, columns: number, maxRows: number): number;
  convert(column: number, rows: number, hasFloats: boolean): number;
  forget(random: number): void;
}

let shared: SimdScanner | null | undefined;

/** Scans runs of ordinary rows in WebAssembly, and leaves to `RawColumn` each time and each text that it has not met. */
export class SimdScanner {
  /** How many rows the last scan took. */
  rows = 0;
  private readonly bytes: Uint8Array;
  private readonly words: DataView;
  /** Whose texts are known. Files that are read at the same time take turns. */
  private owner: symbol | null = null;

  private constructor(private readonly wasm: Exports & { memory: { buffer: ArrayBuffer } }) {
    this.bytes = new Uint8Array(wasm.memory.buffer);
    this.words = new DataView(wasm.memory.buffer);
    new Float64Array(wasm.memory.buffer, At.Powers).set([...POWERS_OF_TEN, ...POWERS_OF_TEN.map((power) => -power)]);
  }

  /** Null for a layout that it cannot scan, or where it does not load. */
  static suiting(delimiter: number, columnCount: number): SimdScanner | null {
    if (columnCount > MAX_COLUMNS || !DELIMITERS.includes(String.fromCharCode(delimiter))) return null;
    if (shared === undefined) {
      const wasm = instantiate<Exports>(PLAIN_ROWS_BASE64);
      shared = wasm && new SimdScanner(wasm);
    }
    return shared;
  }

  /** Copies in the first lines of `input` that follow the usual rules, in place of any others, and gives their length. */
  load(owner: symbol, input: Uint8Array, dialect: Dialect): number {
    if (owner !== this.owner) this.wasm.forget(Math.random() * 2 ** 32);
    this.owner = owner;
    const lines = wholeLines(input.subarray(0, usualLength(input.subarray(0, MAX_INPUT), dialect)));
    this.bytes.set(lines, At.Input);
    this.bytes[At.Input + lines.length] = 0;
    return lines.length;
  }

  /** Stores up to `maxRows` of the loaded rows from `offset` on, as rows from `firstRow` on. Gives the bytes that it used. */
  scan(
    offset: number,
    delimiter: number,
    columns: readonly (RawColumn | null)[],
    firstRow: number,
    maxRows: number,
  ): number {
    const { wasm } = this;
    const batchRows = Math.max(WIDE_BATCH_ROWS, Math.floor(BATCH_CELLS / columns.length));
    const rows = (this.rows = wasm.findRows(
      At.Input + offset,
      delimiter,
      columns.length,
      Math.min(maxRows, batchRows),
    ));
    if (rows === 0) return 0;
    const { buffer } = this.bytes;
    const forms = new Uint8Array(buffer, At.Forms, rows);
    const ints = new Int32Array(buffer, At.Ints, rows);
    const floats = new Float64Array(buffer, At.Floats, rows);
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (column === null) continue;
      const stored = wasm.convert(i, rows, column.hasFloats);
      if (stored & Stored.Floats) column.hasFloats = true;
      // Rows that were never written are text already, and their memory stays untouched. The first may have been begun.
      if (stored & (Stored.Int | Stored.Floats)) column.forms.set(forms, firstRow);
      else column.forms[firstRow] = Form.Text;
      if (stored & (Stored.Text | Stored.Int)) column.intRoom().set(ints, firstRow);
      if (column.hasFloats) column.floatRoom().set(floats, firstRow);
      if (stored & Stored.Null) column.mayHaveNulls = true;
      column.census.addBatch(column.forms, firstRow, rows, stored & ~Stored.Null);
      this.storeDeferred(column, firstRow);
    }
    return this.words.getInt32(At.BatchEnd, true) - At.Input - offset;
  }

  private storeDeferred(column: RawColumn, firstRow: number): void {
    const { words } = this;
    for (let at = At.Deferred, last = at + 16 * words.getInt32(At.DeferredCount, true); at < last; at += 16) {
      const row = firstRow + words.getInt32(at, true);
      const start = words.getInt32(at + 4, true);
      const end = words.getInt32(at + 8, true);
      const word = words.getInt32(start, true);
      if ((word & 0xff) >= Byte.Colon || column.putPlain(row, words, start, word) !== end) {
        column.putText(row, words, start, end);
        const slot = words.getInt32(at + 12, true);
        if (slot >= 0) words.setInt32(At.Codes + slot, column.ints[row], true);
      }
      column.census.add(column.forms[row]);
    }
  }
}
