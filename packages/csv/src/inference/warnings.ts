import { describeValue } from '@tickframe/values';
import type { CsvOptions } from '../options.js';
import { isMissing, type Kind } from './kind.js';
import { numbers } from './numbers.js';
import { type Reading, readingsOf } from './reading.js';
import type { ScannedColumn } from './scanned-column.js';
import { SHORT_YEAR, times } from './times.js';

const ROWS_SAMPLED = 100;

/** What a person might not expect of a column that was read as `reading`, or as text without one. */
export function* surprisesOf(
  column: ScannedColumn,
  reading: Reading | undefined,
  options: CsvOptions,
): Generator<{ row: number; remark: string }> {
  const { texts, size } = column;
  if (reading !== undefined) {
    const short = reading.kind === times ? texts.find((text) => SHORT_YEAR.test(text)) : undefined;
    if (short === undefined) return;
    yield {
      row: column.rowOf(short),
      remark: `Years of two digits, as in ${describeValue(short)}, are read as 1969 to 2068.`,
    };
    return;
  }
  const last = column.textAt(size - 1) ?? '';
  if (/^(?:grand )?(?:totals?|sum):?$/i.test(last) && column.rowOf(last) === size - 1) {
    yield { row: size - 1, remark: `The last row says ${describeValue(last)}, but is read as data like the others.` };
    return;
  }
  const sample = Array.from({ length: Math.min(size, ROWS_SAMPLED) }, (_, row) => column.textAt(row) ?? '').filter(
    (text) => !isMissing(text),
  );
  for (const kind of [numbers, times] as Kind[]) {
    const { option, choices } = kind.convention!;
    const fits = (text: string): boolean => choices.some((choice) => kind.parse(text, choice, false) !== undefined);
    if (sample.length === 0 || 2 * sample.filter(fits).length < sample.length) continue;
    const odd =
      texts.find((text) => !fits(text) && !isMissing(text)) ??
      texts[readingsOf(kind, texts, options[option], false)[0].values.length];
    // Postal codes and the like are meant as text.
    if (odd === undefined || /^0\d+$/.test(odd)) return;
    yield {
      row: column.rowOf(odd),
      remark: `The column is read as text, since ${describeValue(odd)} is not like its other ${kind.plural}.`,
    };
    return;
  }
}
