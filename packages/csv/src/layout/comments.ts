import { settleWith } from '@tickframe/file-io/internal';
import { namesLabels } from '../column-names.js';
import { lineText, nextLine } from '../scanning/ascii.js';
import { filledCount, type TextRow } from './rows.js';
import type { Head, Sample } from './sample.js';
import { isValue, lookOf, Shape } from './shape.js';

const MARKED = /^(?:#|\/\/|%|-- )/;
/** Such a line is a comment wherever it stands. `# of rows` is a name. */
const PLAIN_COMMENT = /^(?:#+|\/\/)(?: (?!of\b)|$)|^##/;

/** With `hasComments`, the file is known to mark comments so, and no space need follow the mark. */
export function looksLikeComment(text: string, hasComments: boolean): boolean {
  return PLAIN_COMMENT.test(text) || (hasComments && /^#(?!N\/A| of )/.test(text));
}

/** Where the table starts, and what a reader should be told of that. */
interface Top {
  readonly at: number;
  readonly doubt?: string;
}

/**
 * Skips the comments at the top of a file. The last of them may be the header, as in `#id,name`, so it is compared with the
 * rows below it. Null when there are too few of those to tell.
 */
export function skipComments(
  head: Head,
  top: number,
  hasHeader: boolean,
  sampleAt: (at: number) => Sample,
): Top | null {
  const { bytes, isAll } = head;
  const starts: number[] = [];
  let end = top;
  for (; end < bytes.length; end = nextLine(bytes, end)) {
    const text = lineText(bytes, end);
    if (MARKED.test(text)) starts.push(end);
    else if (text.trim() !== '') break;
  }
  if (starts.length === 0) return { at: top };
  const isPlain = (start: number): boolean => PLAIN_COMMENT.test(lineText(bytes, start));
  if (end === bytes.length) return isAll || !starts.some(isPlain) ? { at: top } : null;

  const last = starts.at(-1)!;
  const [marked, first, ...rest] = sampleAt(last).rows;
  if (marked?.start !== last || first?.start < end) return { at: end };
  if (first === undefined) return { at: isPlain(last) ? end : top };
  const hasValues = first.cells.some((cell) => isValue(lookOf(cell)));
  if (rest.length === 0 && !hasValues && !isAll) return null;
  const width = first.cells.length;
  const isAsWide = ({ cells }: TextRow): boolean =>
    cells.length === width || (!isPlain(last) && cells.length > width && width > 1 && hasValues);
  if (!isAsWide(marked) || (isPlain(last) && filledCount(marked) <= width / 2)) return { at: end };
  const hasUsualNames = !hasValues && first.cells.some(namesLabels) && !marked.cells.some(namesLabels);
  if (isPlain(last) && (!hasHeader || hasUsualNames || marked.cells[0].includes(': '))) return { at: end };
  const isSentence = isPlain(last) && !hasValues && marked.isSpaced && !first.isSpaced;
  const isNamed = hasHeader && new Shape(rest).isNamedBy(first.cells);
  if (isNamed || isSentence || (hasHeader && hasUsualNames)) {
    const doubt = `Taken as the header, skipping the comments above it. If that is wrong: ${settleWith('comment', 'none')}`;
    return { at: end, doubt: isPlain(last) && isNamed ? undefined : doubt };
  }

  if (isPlain(last)) {
    const isProse = marked.cells.some((cell, i) => /\w:? \w+ \w|: |\d{4}/.test(i === 0 ? cell.slice(2) : cell));
    const doubt = `Taken as the header. If it is a comment: ${settleWith('comment', 'what starts one')}`;
    return { at: last, doubt: isProse || !hasValues ? doubt : undefined };
  }
  // The rows may start with the mark too, as `#1` and `#ff0000` do. Any lines above them are left to the search for a title.
  return { at: starts[starts.findLastIndex(isPlain) + 1] };
}
