// Rows that fit the table but may be no part of it: totals, comments, and notes that a spreadsheet padded to full width.
import { settleWith } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import { namesCodes } from '../column-names.js';
import { looksLikeComment } from '../layout/comments.js';
import { wordCount } from '../layout/shape.js';
import { looksLikeNote } from '../odd-rows/footer.js';
import type { CsvOptions } from '../options.js';
import { Form } from '../scanning/forms.js';
import { numbers } from './numbers.js';
import type { ScannedColumn } from './scanned-column.js';

const EDGE_ROWS = 5;
/** A column with more different texts than this is searched only at its ends. */
const MAX_TEXTS = 5000;
const MAX_CANDIDATES = 20;
const MAX_SUMMED_COLUMNS = 8;
const MAX_SUMMED_ROWS = 50_000;
const TOTAL_WORD =
  '(?:sub-?)?totals?|sum|summe|gesamt(?:summe)?|insgesamt|totale|totaal|totalt|totaux|summa|suma|razem|итого|всего|合計|合计|总计';
const TOTAL = /* @__PURE__ */ new RegExp(`^[-*= ]*(?:grand |overall )?(?:${TOTAL_WORD})[-*=: ]*$`, 'iu');
/** `Account total` is one, and `Total Energies` need not be. */
const NAMED_TOTAL = /\S (?:sub-?)?totals?:?$|^(?:grand |sub-?)?totals? ?(?:[:(]|(?:for|of|all)\b)|^sub-?total/i;
const PERHAPS_TOTAL = /* @__PURE__ */ new RegExp(
  `(?:^|\\P{L})(?:${TOTAL_WORD}|all|overall|world|combined|net|balance|portfolio|summary)(?:\\P{L}|$)`,
  'iu',
);

export interface StrayRow {
  readonly column: ScannedColumn;
  readonly row: number;
  readonly remark: string;
}

/** `marks` has the decimal mark of each column of numbers, and `texts` the columns of text. */
export interface ReadColumns {
  readonly all: readonly ScannedColumn[];
  readonly texts: readonly ScannedColumn[];
  readonly marks: ReadonlyMap<ScannedColumn, string>;
  /** Whether these rows start at the top of the table, and are no later batch. */
  readonly isTop: boolean;
  readonly hasComments: boolean;
}

export function findTotal(columns: ReadColumns, { skipFooter }: CsvOptions): StrayRow | undefined {
  if (skipFooter === 0 || columns.all.length < 2) return undefined;
  const [first] = columns.all;
  const last = first.size - 1;
  const remedy = `To leave out the last lines: ${settleWith('skipFooter', 'their number')}`;
  for (const column of columns.texts) {
    let start = 0;
    const rows = rowsWith(column, PERHAPS_TOTAL);
    for (const row of rows) {
      const text = column.textAt(row)!;
      const isNearEnd = row > last - EDGE_ROWS;
      const isAlone = column.rowOf(text) === row && !rows.some((other) => other > row && column.textAt(other) === text);
      const isLeftOut = (other: ScannedColumn): boolean =>
        other.textAt(row) === null && [1, 2, 3, 4].every((up) => row < up || other.textAt(row - up) !== null);
      const isSparse = (): boolean => columns.all.some(isLeftOut);
      const isPlain =
        TOTAL.test(text) || (row === last && (NAMED_TOTAL.test(text) || (/^total\b/i.test(text) && isSparse())));
      const sumsOthers = (): boolean =>
        isSumOf(columns, row, start, row, NAMED_TOTAL.test(text) ? 1 : 2) ||
        (row === 0
          ? isSumOf(columns, row, 1, last + 1, 2)
          : start > 0 && isNearEnd && isSumOf(columns, row, 0, row, 2));
      const mayRepeat = TOTAL.test(text) || NAMED_TOTAL.test(text);
      const isTotal =
        (isAlone && isPlain && (isNearEnd || column === first)) || ((isAlone || mayRepeat) && sumsOthers());
      const which = row === last ? 'The last row' : 'The row';
      if (isTotal)
        return {
          column,
          row,
          remark: `${which} says ${describeValue(text)}, but is read as data like the others. ${remedy}`,
        };
      start = row + 1;
    }
  }
  // Without a telling label, it takes more rows to rule out chance.
  const isUnlabelled = last > 1 && first.textAt(last) === null && first.textAt(last - 1) !== null;
  const least = isUnlabelled ? 2 : columns.texts[0] === first ? 4 : Infinity;
  if (!columns.isTop || !isSumOf(columns, last, 0, last, least)) return undefined;
  return {
    column: first,
    row: last,
    remark: `The last row holds the sum of the others, but is read as data like them. ${remedy}`,
  };
}

export function findComment(
  { all: [first], texts, hasComments }: ReadColumns,
  options: CsvOptions,
): StrayRow | undefined {
  if (options.comment !== undefined || texts[0] !== first || first.field.index > 0) return undefined;
  const marked = first.texts.filter((text) => text[0] === '#' || text[0] === '/');
  const text = marked.find((each) => each.length > 1 && looksLikeComment(each, hasComments) && !each.includes('\n'));
  if (text === undefined || 2 * marked.length > first.size) return undefined;
  const remedy = settleWith('comment', 'what starts one, or none');
  return {
    column: first,
    row: first.rowOf(text),
    remark: `${describeValue(text)} is read as data, but may start a comment. ${remedy}`,
  };
}

export function findNote({ all: [first, ...others], texts }: ReadColumns, options: CsvOptions): StrayRow | undefined {
  if (options.skipFooter !== undefined || texts[0] !== first || others.length === 0) return undefined;
  let row = first.size;
  while (row > 0 && others.every((column) => column.textAt(row - 1) === null)) row--;
  if (row === 0 || row === first.size) return undefined;
  const text = first.textAt(row) ?? '';
  const above = Array.from({ length: Math.min(row, 100) }, (_, i) => first.textAt(i) ?? '');
  const isWordy = wordCount(text) > Math.max(3, ...above.map((label) => wordCount(label) + 1));
  if (!isWordy && !(looksLikeNote(text) && !above.some(looksLikeNote))) return undefined;
  const remedy = settleWith('skipFooter', 'the number of lines to skip');
  return {
    column: first,
    row,
    remark: `${describeValue(text)} is read as data, but may be a note below the table. ${remedy}`,
  };
}

/** The first few rows and the last few whose text matches, in order. */
function rowsWith(column: ScannedColumn, pattern: RegExp): number[] {
  const { size, entries, raw } = column;
  const matches = (text: string | null): boolean => text !== null && text.length <= 60 && pattern.test(text);
  const rows = new Set<number>();
  if (entries.length <= MAX_TEXTS && entries.some(matches)) {
    const isMatch = entries.map(matches);
    for (let row = 0; row < size && rows.size < MAX_CANDIDATES; row++)
      if (raw.forms[row] === Form.Text && isMatch[raw.ints[row]]) rows.add(row);
  }
  for (let i = 0; i < Math.min(size, EDGE_ROWS); i++)
    for (const row of [i, size - 1 - i]) if (matches(column.textAt(row))) rows.add(row);
  return [...rows].sort((a, b) => a - b);
}

/** Whether some column's cell in `row` is the sum of those from `start` to `end`, of which at least `least` are not 0. */
function isSumOf({ all, marks }: ReadColumns, row: number, start: number, end: number, least: number): boolean {
  if (end - start < least || end - start > MAX_SUMMED_ROWS) return false;
  const summed = all.filter(
    (column) => numberAt(column, row, marks.get(column) ?? '.') !== 0 && !namesCodes(column.field.name),
  );
  return summed.slice(-MAX_SUMMED_COLUMNS).some((column) => {
    const mark = marks.get(column) ?? '.';
    const total = numberAt(column, row, mark);
    let [sum, count] = [0, 0];
    for (let i = start; i < end; i++) {
      const value = numberAt(column, i, mark);
      sum += value;
      if (value !== 0) count++;
      // This is far more than a total could net out, and spares a long column from being parsed to its end.
      if (i - start > 100 && Math.abs(sum) > 100 * Math.abs(total)) return false;
    }
    // Small counts add up by chance.
    if (least > 2 && Math.abs(total) < 10) return false;
    return count >= least && Math.abs(sum - total) <= (Number.isInteger(sum) ? 0 : 0.011) + 1e-9 * Math.abs(total);
  });
}

/** 0 for a cell that is no number. */
function numberAt(column: ScannedColumn, row: number, mark: string): number {
  const { forms, ints, floats } = column.raw;
  if (forms[row] === Form.Int) return ints[row];
  if (forms[row] !== Form.Text && mark === '.') return forms[row] < Form.Time ? floats[row] : 0;
  return Number(numbers.parse(column.textAt(row) ?? '', mark, true)) || 0;
}
