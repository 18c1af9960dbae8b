import { fileError } from '@tickframe/file-io';
import { settleWith } from '@tickframe/file-io/internal';
import { CLOSE_LIST, OPEN_LIST, OPEN_OBJECT } from '../scanning/scanner.js';
import type { Container } from '../scanning/walker.js';
import { ArrayRows, scanArrayRow } from './array-rows.js';
import { adviceOnLoneRow } from './lone-row.js';
import { ObjectRows } from './object-rows.js';
import type { Reading } from './reading.js';

const WRAPPER_REMEDY =
  '. If the file is one object around a table, set rowsKey (--rows-key) to where its rows are, or orient (--orient) to its layout.';
const FLAT_REMEDY = /* @__PURE__ */ settleWith('orient', '"records" to read it as one column, or "values" as one row');

/** Reads the layouts that come a row at a time: objects or arrays, which are in an array or follow one another. */
export class RowLists implements Container {
  readonly arrays: ArrayRows;
  private readonly objects: ObjectRows;
  /** What the first row was, and so all must be. A line is an array that has no array around it. */
  private form: 'object' | 'array' | 'line' | 'cell' | undefined;
  /** The first row, for as long as it is all that the file has. */
  private loneRow: [string, unknown][] | null = null;

  constructor(private readonly reading: Reading) {
    this.objects = new ObjectRows(reading);
    this.arrays = new ArrayRows(reading);
  }

  /** Reads a value at the top of the file. */
  readTop(byte: number, position: number): void {
    const { scanner, walker, orient } = this.reading;
    this.loneRow = null;
    if (byte === OPEN_OBJECT) {
      this.takeForm('object');
      const mayBeWrapper = position === 0 && orient === undefined;
      this.objects.read(mayBeWrapper ? WRAPPER_REMEDY : '');
      if (mayBeWrapper) this.loneRow = this.objects.lastRow();
    } else if (byte !== OPEN_LIST) {
      throw scanner.unexpected('an array of objects, or an object a line');
    } else if (this.form === 'line' || (position === 0 && orient !== 'records' && this.startsWithCell())) {
      this.arrays.add(scanArrayRow(this.reading, position === 0 ? `. ${FLAT_REMEDY}` : ''), orient === undefined);
      this.form = 'line';
    } else {
      walker.enter(this);
    }
  }

  /** Reads a row. */
  item(byte: number): void {
    const { reading } = this;
    const { orient } = reading;
    if (byte === OPEN_OBJECT && this.form !== 'cell') {
      this.takeForm('object');
      this.objects.read();
    } else if (byte === OPEN_LIST && this.form !== 'cell') {
      if (orient === 'records') return reading.walker.enter(this);
      this.takeForm('array');
      if (orient === 'index') this.arrays.addData(scanArrayRow(reading));
      else this.arrays.add(scanArrayRow(reading), false);
    } else {
      this.takeForm('cell');
      this.arrays.addData(scanArrayRow(reading, '', true));
    }
  }

  /** Called at the end of the input. */
  finish(): void {
    const { options, orient, rows, walker, warnings } = this.reading;
    if (this.form === 'line' && walker.count === 1 && orient === undefined) {
      const problem = `Expected an object for a row, or an array, but the file is one array of plain values. ${FLAT_REMEDY}`;
      throw fileError('MALFORMED_INPUT', options, problem, 'line 1');
    }
    this.arrays.end();
    const advice = this.loneRow && adviceOnLoneRow(this.loneRow.filter(([name]) => !rows.dropped.has(name)));
    if (advice) warnings.add(advice);
  }

  private takeForm(form: 'object' | 'array' | 'cell'): void {
    if (form === this.form) return;
    const { orient, scanner } = this.reading;
    const wanted = this.form ?? (orient === 'values' ? 'array' : undefined);
    if (wanted === undefined ? form === 'cell' && orient !== 'records' && orient !== 'index' : wanted !== form) {
      throw scanner.unexpected(`${wanted === 'array' || wanted === 'line' ? 'an array' : 'an object'} for a row`);
    }
    this.form = form;
  }

  /** Whether the array that the scanner is at starts with a plain value. */
  private startsWithCell(): boolean {
    const { scanner } = this.reading;
    const { at, line } = scanner;
    scanner.at++;
    const byte = scanner.peek();
    scanner.at = at;
    scanner.line = line;
    return byte !== OPEN_LIST && byte !== OPEN_OBJECT && byte !== CLOSE_LIST;
  }
}
