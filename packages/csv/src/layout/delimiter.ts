import { fileError } from '@tickframe/file-io';
import { settleWith } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import type { CsvOptions } from '../options.js';
import { namedRow } from './header.js';
import { usualWidth } from './rows.js';
import { type Head, type Sample, sampleOf } from './sample.js';

const DELIMITERS = [',', ';', '\t', '|'];

interface Trial {
  readonly delimiter: string;
  readonly sample: Sample;
  readonly width: number;
  readonly count: number;
}

/** The sample under the delimiter that splits the most rows alike, and then into the most cells. A comma when none splits them. */
export function detectDelimiter(head: Head, at: number, options: CsvOptions): Sample {
  const trials = DELIMITERS.map((delimiter): Trial => {
    const sample = sampleOf(head, at, delimiter, options);
    const { width, count } = usualWidth(sample.rows.map(({ cells }) => cells.length));
    // Under the wrong delimiter good quotes look faulty, so a guess at other quoting loses a tie.
    return { delimiter, sample, width, count: sample.guessedAt === undefined ? count : count - 0.5 };
  });
  const [best, next] = trials.filter(({ width }) => width > 1).sort((a, b) => b.count - a.count || b.width - a.width);
  const ragged = trials.find((trial) => trial !== best && showsTable(trial.sample, best?.sample));
  if (ragged !== undefined) return ragged.sample;
  if (best === undefined) return (trials.find(({ sample }) => sample.rows[0]?.cells.length > 1) ?? trials[0]).sample;
  if (next?.count === best.count && next.width === best.width) {
    const both = `${describeValue(best.delimiter)} or ${describeValue(next.delimiter)}`;
    throw fileError('AMBIGUOUS_INPUT', options, `Cells may be separated by ${both}. ${settleWith('delimiter', 'one')}`);
  }
  return best.sample;
}

/** Short rows and notes can outvote the true delimiter. It then shows by a header that its rival does not split at all. */
function showsTable({ rows, guessedAt }: Sample, rival: Sample | undefined): boolean {
  if (guessedAt !== undefined || rows.every(({ cells }) => cells.length === 1)) return false;
  const isAllSplit = rows.every(({ cells }) => cells.length > 1 && cells.length <= rows[0].cells.length + 1);
  const header = isAllSplit ? rows[0] : namedRow(rows);
  if (header === undefined) return false;
  if (rival === undefined) return true;
  const isSplitByRival = rival.rows.some(({ start, cells }) => start === header.start && cells.length > 1);
  return !isSplitByRival && (isAllSplit || namedRow(rival.rows) === undefined);
}
