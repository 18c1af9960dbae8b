import { fileError, MAX_COLUMNS } from '@tickframe/file-io';
import { jsonText, settleWith } from '@tickframe/file-io/internal';
import { BOOL, CLOSE_LIST, LONG, NULL, OBJECT, OPEN_LIST, TEXT } from '../scanning/scanner.js';
import { isDate } from '../typing/time-texts.js';
import type { Reading } from './reading.js';

export interface ArrayRow {
  readonly line: number;
  readonly kinds: number[];
  readonly values: unknown[];
}

/** Scans an array as a row. Any other value is a row of one cell, and so is an array if `isCell` is set. */
export function scanArrayRow({ scanner, walker }: Reading, remedy = '', isCell = false): ArrayRow {
  const { line, at: start } = scanner;
  if (isCell || scanner.peek() !== OPEN_LIST) return { line, values: [scanner.cell()], kinds: [scanner.kind] };
  const row: ArrayRow = { line, kinds: [], values: [] };
  walker.startRow(remedy);
  for (let more = scanner.open(CLOSE_LIST); more; more = scanner.next(CLOSE_LIST)) {
    row.values.push(scanner.cell(undefined, remedy));
    if (row.kinds.push(scanner.kind) > MAX_COLUMNS) {
      throw scanner.error('LIMIT_EXCEEDED', `There are more than ${MAX_COLUMNS} columns, which is the limit${remedy}`);
    }
  }
  walker.checkLength(scanner.at - start);
  return row;
}

/** The name of a column, which a file may give as a number, a list of levels or an object with a name. */
export function columnName(value: unknown): string {
  const name = (value as { name?: unknown } | null)?.name ?? value ?? '';
  return typeof name === 'string' ? name : jsonText(name);
}

/** Stores rows whose cells are known by their positions. */
export class ArrayRows {
  /** Null until it is known whether the columns have names. */
  private columns: number[] | null = null;
  private isNamed = false;
  private width = 0;
  /** It waits for the second row, which shows whether it holds names. */
  private first: ArrayRow | null = null;

  constructor(private readonly reading: Reading) {}

  setNames(names: readonly string[]): void {
    this.columns = names.map(this.reading.rows.columnFinder());
    this.width = names.length;
    this.isNamed = true;
  }

  /** Adds a row that cannot be the header. */
  addData(row: ArrayRow): void {
    const { rows, warnings, options } = this.reading;
    const { line, kinds, values } = row;
    if (this.columns === null) this.width = kinds.length;
    const columns = (this.columns ??= []);
    if (kinds.length !== this.width) {
      const problem = `This row has ${counted(kinds.length, 'cell')}`;
      if (this.isNamed && kinds.length > this.width) {
        const names = counted(this.width, 'column name');
        throw fileError('MALFORMED_INPUT', options, `${problem}, but the file has ${names}`, `line ${line}`);
      }
      if (warnings.isDue('uneven rows')) {
        warnings.add(`${problem}, and the first has ${this.width}. Missing cells are read as null.`, `line ${line}`);
      }
    }
    while (columns.length < kinds.length) columns.push(rows.columnNamed(`Column${columns.length + 1}`));
    for (let i = 0; i < kinds.length; i++) rows.set(columns[i], kinds[i], values[i]);
    rows.endRow(line);
  }

  /** With `waits`, a first row is not stored until the second has come. */
  add(row: ArrayRow, waits: boolean): void {
    if (this.first !== null) this.addFirst(this.first, row);
    if (this.columns !== null) return this.addData(row);
    const { orient, options } = this.reading;
    if (orient === undefined && row.kinds.length > 0 && row.kinds.every((kind) => kind === OBJECT)) {
      const remedy = settleWith(
        'orient',
        '"records" to read each object as a row, or "values" to read each array as one',
      );
      throw fileError('AMBIGUOUS_INPUT', options, `The rows are arrays of objects. ${remedy}`, `line ${row.line}`);
    }
    if (waits || mayBeNames(row)) this.first = row;
    else this.addFirst(row);
  }

  end(): void {
    if (this.first !== null) this.addFirst(this.first);
  }

  private addFirst(first: ArrayRow, second?: ArrayRow): void {
    this.first = null;
    if (this.isHeader(first, second)) this.setNames(first.values.map(columnName));
    else this.addData(first);
  }

  private isHeader(first: ArrayRow, second: ArrayRow | undefined): boolean {
    const { options, orient, warnings } = this.reading;
    const place = `line ${first.line}`;
    if (options.header === true && !first.kinds.every((kind) => kind === TEXT || kind === NULL)) {
      const remedy = 'Set header to false (--no-header) if it is data.';
      warnings.add(`The first row is read as column names, though it is not all text. ${remedy}`, place);
    }
    if (options.header !== undefined || orient !== undefined || !mayBeNames(first)) return options.header === true;
    if (second?.kinds.some((kind) => kind >= BOOL && kind <= LONG)) {
      const remedy = 'Set header to false (--no-header) if it is data, or to true (--header) if that is right.';
      warnings.add(`The first row is all text and the second is not, so it is read as column names. ${remedy}`, place);
      return true;
    }
    if (!(first.values as string[]).some((text) => (text !== '' && !Number.isNaN(Number(text))) || isDate(text))) {
      const remedy = 'Set header to true (--header) if it holds column names, or to false (--no-header).';
      warnings.add(`The first row is all text, and is read as data. ${remedy}`, place);
    }
    return false;
  }
}

function mayBeNames({ kinds }: ArrayRow): boolean {
  return kinds.length > 0 && kinds.every((kind) => kind === TEXT);
}

export function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? '' : 's'}`;
}
