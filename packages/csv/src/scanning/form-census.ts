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
    this.countUpTo(forms, firstRow);
    this.countedRows = firstRow + rows;
    this.batchForms |= bits;
  }

  /** The forms in the first `size` rows, in order. */
  finish(forms: Uint8Array, size: number): number[] {
    const { isSeen } = this;
    this.countUpTo(forms, size);
    for (let form = 0; form < 32; form++) isSeen[form] |= (this.batchForms >> form) & 1;
    return [...isSeen.keys()].filter((form) => isSeen[form] === 1);
  }

  private countUpTo(forms: Uint8Array, end: number): void {
    const { isSeen } = this;
    let row = this.countedRows;
    // Four at a time, where there are enough to pay for the view.
    if (end - row >= 64) {
      const fours = new DataView(forms.buffer);
      for (let last = -1; row <= end - 4; row += 4) {
        const four = fours.getInt32(row, true);
        if (four === last) continue;
        last = four;
        isSeen[four & 0xff] = isSeen[(four >> 8) & 0xff] = isSeen[(four >> 16) & 0xff] = isSeen[four >> 24] = 1;
      }
    }
    for (; row < end; row++) isSeen[forms[row]] = 1;
  }
}
