import type { FileField } from '@tickframe/file-io';
import { Form } from '../scanning/forms.js';
import type { RawColumn } from '../scanning/raw-column.js';
import { isMissing } from './kind.js';

/** A raw column that is complete, with the few texts that are enough to find its type. */
export class ScannedColumn {
  /** The text of each code. */
  readonly entries: readonly (string | null)[];
  /** Those texts from code 1 on, and then plain cells that stand for all the others. */
  readonly texts: string[];
  /** The forms that occur. */
  readonly forms: readonly number[];

  constructor(
    readonly field: FileField,
    readonly raw: RawColumn,
    readonly size: number,
  ) {
    this.entries = raw.texts.finish();
    this.texts = this.entries.slice(1) as string[];
    this.forms = raw.census.finish(raw.forms, size);
    for (const form of this.forms) if (form !== Form.Text) this.texts.push(raw.plainText(this.tellingRow(form)));
  }

  textAt(row: number): string | null {
    return this.raw.forms[row] === Form.Text ? this.entries[this.raw.ints[row]] : this.raw.plainText(row);
  }

  /** The cells that have a value, of up to `count` rows spread over the column. */
  sample(count: number): string[] {
    const length = Math.min(count, this.size);
    const step = this.size / length;
    // The offset varies, so that rows which repeat in a cycle are all met.
    const rowAt = (i: number): number => Math.floor(i * step) + Math.floor(((i * 0.618) % 1) * Math.floor(step));
    return Array.from({ length }, (_, i) => this.textAt(rowAt(i)) ?? '').filter((text) => !isMissing(text));
  }

  /** The plain numbers that are nearest to 0, without being 0, and furthest from it. */
  extremes(): string[] {
    const { forms, ints, floats } = this.raw;
    let [least, most, leastRow, mostRow] = [Infinity, 0, -1, -1];
    for (let row = 0; row < this.size; row++) {
      if (forms[row] === Form.Text || forms[row] >= Form.Time) continue;
      const size = Math.abs(forms[row] === Form.Int ? ints[row] : floats[row]);
      if (size > 0 && size < least) [least, leastRow] = [size, row];
      if (size > most) [most, mostRow] = [size, row];
    }
    return leastRow < 0 ? [] : [this.raw.plainText(leastRow), this.raw.plainText(mostRow)];
  }

  /** The first row with this text, or `size`. */
  rowOf(text: string): number {
    let row = 0;
    while (row < this.size && this.textAt(row) !== text) row++;
    return row;
  }

  /** A row that says the most of those in this form. */
  private tellingRow(form: number): number {
    const { forms, ints, floats } = this.raw;
    const first = forms.indexOf(form);
    const find = (isTelling: (row: number) => boolean): number => {
      for (let row = first; row < this.size; row++) if (forms[row] === form && isTelling(row)) return row;
      return first;
    };
    if (form >= Form.Time) return find((row) => ints[row] !== 0);
    // Beside a certain fraction it does not matter whether the whole numbers fit 32 bits.
    const hasFraction = this.forms.some((other) => other > Form.Fixed && other < Form.Time && other !== Form.Fixed + 3);
    if (form === Form.Fixed && !hasFraction) return find((row) => (floats[row] | 0) !== floats[row]);
    // The point in 0.125 or 1234.125 cannot separate thousands.
    return form === Form.Fixed + 3 ? find((row) => Math.abs(floats[row]) < 1 || Math.abs(floats[row]) >= 1000) : first;
  }
}
