import { Form } from './forms.js';

/** Finds which forms a column has. It reads only the rows that were not reported in a batch. */
export class FormCensus {
  private readonly isSeen = new Uint8Array(2 * Form.Time);
  /** A bit for each form that a batch had. */
  private batchForms = 0;
  private countedRows = 0;

  add(form: number): void {
    this.isSeen[form] = 1;
  }

  /** Takes a bit for each form in some rows, as the answer for those rows. */
  addBatch(forms: Uint8Array, firstRow: number, rows: number, bits: number): void {
    for (let row = this.countedRows; row < firstRow; row++) this.add(forms[row]);
    this.countedRows = firstRow + rows;
    this.batchForms |= bits;
  }

  /** The forms in the first `size` rows, in order. */
  finish(forms: Uint8Array, size: number): number[] {
    const { isSeen } = this;
    let row = this.countedRows;
    for (; row < size && row % 4 !== 0; row++) isSeen[forms[row]] = 1;
    const fours = new Int32Array(forms.buffer, 0, size >> 2);
    for (let i = (row + 3) >> 2, last = -1; i < fours.length; i++) {
      if (fours[i] === last) continue;
      last = fours[i];
      isSeen[last & 0xff] = isSeen[(last >> 8) & 0xff] = isSeen[(last >> 16) & 0xff] = isSeen[last >> 24] = 1;
    }
    for (row = Math.max(row, size & ~3); row < size; row++) isSeen[forms[row]] = 1;
    for (let form = 0; form < 31; form++) isSeen[form] |= (this.batchForms >> form) & 1;
    return [...isSeen.keys()].filter((form) => isSeen[form] === 1);
  }
}
