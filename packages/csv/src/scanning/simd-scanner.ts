import { instantiate } from '@tickframe/chunk/internal';
import { Byte } from './ascii.js';
import { PLAIN_ROWS_BASE64 } from './plain-rows.js';
import { POWERS_OF_TEN, type RawColumn } from './raw-column.js';

/** Byte addresses in the memory of plain-rows.wat, which describes them. */
const enum At {
  Input = 16,
  Powers = 69632,
  Rows = 69760,
  DeferredCount = 69764,
  UsesInts = 70000,
  UsesFloats = 71000,
  Forms = 98304,
  Ints = 131072,
  Floats = 262144,
  Deferred = 524288,
  Codes = 917524,
}

/** An address in the input must fit 16 bits. */
const MAX_INPUT = 65_000;
const CELLS = 32768;
/** With more columns, a batch has too few rows to pay for copying it out. */
const MAX_COLUMNS = 512;
const DELIMITERS = ',;\t|';

interface Exports {
  scan(delimiter: number, columns: number, room: number): number;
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
    new Float64Array(wasm.memory.buffer, At.Powers).set(POWERS_OF_TEN);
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

  /** Stores up to `maxRows` rows from the start of `input`, as rows from `firstRow` on. Gives the bytes that it used. */
  scan(
    owner: symbol,
    input: Uint8Array,
    delimiter: number,
    columns: readonly (RawColumn | null)[],
    firstRow: number,
    maxRows: number,
  ): number {
    const { wasm, bytes } = this;
    if (owner !== this.owner) wasm.forget(Math.random() * 2 ** 32);
    this.owner = owner;
    const window = input.subarray(0, MAX_INPUT);
    bytes.set(window, At.Input);
    bytes[At.Input + window.length] = 0;
    bytes.fill(0, At.UsesInts, At.UsesInts + columns.length);
    columns.forEach((column, i) => (bytes[At.UsesFloats + i] = column?.floats.length ? 1 : 0));
    const room = Math.min(maxRows, Math.floor(CELLS / columns.length));
    const end = wasm.scan(delimiter, columns.length, room);
    this.rows = this.words.getInt32(At.Rows, true);
    if (this.rows === 0) return 0;
    columns.forEach((column, i) => column && this.copyOut(column, i, i * room, firstRow));
    this.storeDeferred(columns, firstRow);
    return end - At.Input;
  }

  private copyOut(column: RawColumn, index: number, cell: number, firstRow: number): void {
    const { bytes } = this;
    const { buffer } = bytes;
    column.forms.set(new Uint8Array(buffer, At.Forms + cell, this.rows), firstRow);
    if (bytes[At.UsesInts + index])
      column.intRoom().set(new Int32Array(buffer, At.Ints + 4 * cell, this.rows), firstRow);
    if (bytes[At.UsesFloats + index])
      column.floatRoom().set(new Float64Array(buffer, At.Floats + 8 * cell, this.rows), firstRow);
  }

  private storeDeferred(columns: readonly (RawColumn | null)[], firstRow: number): void {
    const { words } = this;
    for (let at = At.Deferred, last = at + 12 * words.getInt32(At.DeferredCount, true); at < last; at += 12) {
      const column = columns[words.getUint16(at + 2, true)];
      if (column === null) continue;
      const row = firstRow + words.getUint16(at, true);
      const start = words.getUint16(at + 4, true);
      const end = words.getUint16(at + 6, true);
      const slot = words.getInt32(at + 8, true);
      const word = words.getInt32(start, true);
      if ((word & 0xff) < Byte.Colon && column.putPlain(row, words, start, word) === end) continue;
      column.putText(row, words, start, end);
      if (slot >= 0) words.setInt32(At.Codes + slot, column.ints[row], true);
    }
  }
}
