import { decodeText } from './decode-text.js';
import { damaged } from './explain.js';

/** A table in a FlatBuffer, the form of Arrow's messages and schemas. Reading outside the buffer throws. */
export class FlatTable {
  private constructor(
    private readonly view: DataView,
    private readonly at: number,
  ) {}

  static root({ buffer, byteOffset }: DataView, start: number, length: number): FlatTable {
    return new FlatTable(new DataView(buffer, byteOffset + start, length), 0).follow(0);
  }

  get bufferLength(): number {
    return this.view.byteLength;
  }

  has(field: number): boolean {
    return this.placeOf(field) !== 0;
  }

  byte(field: number): number {
    const at = this.placeOf(field);
    return at === 0 ? 0 : this.view.getUint8(at);
  }

  int16(field: number): number {
    const at = this.placeOf(field);
    return at === 0 ? 0 : this.view.getInt16(at, true);
  }

  int32(field: number): number {
    const at = this.placeOf(field);
    return at === 0 ? 0 : this.view.getInt32(at, true);
  }

  int64(field: number): number {
    const at = this.placeOf(field);
    return at === 0 ? 0 : this.int64At(at);
  }

  /** Unsigned, so that a negative length fails the checks for one that is too large. */
  int64At(at: number): number {
    return Number(this.view.getBigUint64(at, true));
  }

  /** Empty when the field is absent. */
  text(field: number): string {
    if (!this.has(field)) return '';
    const { view, at } = this.table(field);
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    return decodeText(bytes.subarray(at + 4, at + 4 + view.getUint32(at, true)));
  }

  table(field: number): FlatTable {
    const at = this.placeOf(field);
    if (at === 0) throw damaged('a part of a message is missing');
    return this.follow(at);
  }

  /** Where each item of a vector is. */
  structs(field: number, width: number): number[] {
    if (this.placeOf(field) === 0) return [];
    const { at } = this.table(field);
    const length = this.view.getUint32(at, true);
    if (at + 4 + length * width > this.bufferLength) throw damaged('a list is longer than its message');
    return Array.from({ length }, (_, i) => at + 4 + i * width);
  }

  tables(field: number): FlatTable[] {
    return this.structs(field, 4).map((at) => this.follow(at));
  }

  private follow(at: number): FlatTable {
    return new FlatTable(this.view, at + this.view.getUint32(at, true));
  }

  /** 0 when the field is absent. */
  private placeOf(field: number): number {
    const { view, at } = this;
    const vtable = at - view.getInt32(at, true);
    const slot = 4 + 2 * field;
    const offset = slot < view.getInt16(vtable, true) ? view.getInt16(vtable + slot, true) : 0;
    return offset === 0 ? 0 : at + offset;
  }
}
