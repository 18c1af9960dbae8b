import { fileError } from '@tickframe/file-io';
import { settleWith } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import type { CsvOptions } from '../options.js';
import { sampleRows, usualWidth } from './sample.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** The delimiter that splits the most rows alike, and then into the most cells. A comma when none splits them. */
export function detectDelimiter(bytes: Uint8Array, at: number, options: CsvOptions): string {
  const trials = DELIMITERS.map((delimiter) => {
    const widths = sampleRows(bytes, at, delimiter.charCodeAt(0)).map(({ cells }) => cells.length);
    return { delimiter, first: widths[0], ...usualWidth(widths) };
  });
  const [best, next] = trials.filter(({ width }) => width > 1).sort((a, b) => b.count - a.count || b.width - a.width);
  // Rows that are all too short must be refused, and not taken for one column.
  if (best === undefined) return trials.find(({ first }) => first > 1)?.delimiter ?? ',';
  if (next?.count === best.count && next.width === best.width) {
    const both = `${describeValue(best.delimiter)} or ${describeValue(next.delimiter)}`;
    throw fileError('AMBIGUOUS_INPUT', options, `Cells may be separated by ${both}. ${settleWith('delimiter', 'one')}`);
  }
  return best.delimiter;
}
