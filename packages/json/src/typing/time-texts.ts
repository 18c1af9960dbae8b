import { SHORT_YEAR, toIso } from '@tickframe/file-io/internal';
import type { ColumnType } from '@tickframe/values';
import { encoderOf, parseIsoTime } from '@tickframe/values/internal';

export type DateOrder = 'dmy' | 'mdy';

/** The texts in ISO spelling, with the order that they prove, if any. Or else the first that could be read in two ways. */
export type SpelledDates = { readonly iso: string[]; readonly order?: DateOrder } | { readonly doubtful: string };

/** A column of times with more different texts than this that are not times is taken for a column of text. */
const MAX_ODD_TEXTS = 3;

export function isBlank(text: string): boolean {
  return text.trim() === '';
}

/** Whether the text is one of the usual ways to write that there is no time. */
export function meansNoTime(text: string): boolean {
  return /^(?:#?N\/?A|NaT|NaN|null|none|nil|\\N|[-?.]|0000-00-00(?:[T ]00:00:00)?)$/i.test(text);
}

/** The type that holds the texts, if some are ISO times and the rest are blank. */
export function timeTypeOf(texts: readonly string[]): ColumnType | undefined {
  let type: ColumnType | undefined;
  for (const text of texts) {
    const time = parseIsoTime(text);
    if (time !== null) type = time.nanos === 0 ? (type ?? 'timestamp') : 'timestampNs';
    else if (!isBlank(text)) return undefined;
  }
  const fits = (text: string): boolean => isBlank(text) || encoderOf('timestampNs')(text) !== undefined;
  return type !== 'timestampNs' || texts.every(fits) ? type : undefined;
}

/** Whether the text is a date in some spelling, with the day or the month first. */
export function isDate(text: string): boolean {
  if (parseIsoTime(text) !== null) return true;
  return !SHORT_YEAR.test(text) && ['dmy', 'mdy'].some((order) => parseIsoTime(toIso(text, order, false)) !== null);
}

/** The first of the few texts that keep a column from being one of times, if there are such. */
export function oddTextAmongTimes(texts: readonly string[]): string | undefined {
  const odd = new Set<string>();
  let times = 0;
  for (const text of texts) {
    if (isDate(text)) times++;
    else if (!isBlank(text) && odd.add(text).size > MAX_ODD_TEXTS) return undefined;
  }
  return times >= odd.size ? [...odd][0] : undefined;
}

/** Undefined unless every text is a date or blank. A year of two digits counts only when dates are asked for: 10.11.12 may be a version. */
export function readSpelledDates(
  texts: readonly string[],
  given: DateOrder | undefined,
  isAskedFor: boolean,
): SpelledDates | undefined {
  const [first, second] = (given === undefined ? (['dmy', 'mdy'] as const) : [given]).flatMap((order) => {
    const iso: string[] = [];
    for (const text of texts) {
      if (!isAskedFor && SHORT_YEAR.test(text)) return [];
      const spelled = parseIsoTime(text) === null ? toIso(text, order, isAskedFor) : text;
      if (parseIsoTime(spelled) === null && !isBlank(text)) return [];
      iso.push(spelled);
    }
    return [{ iso, order }];
  });
  if (second === undefined) return first;
  const doubtful = texts.find((_, i) => first.iso[i] !== second.iso[i]);
  return doubtful === undefined ? { iso: first.iso } : { doubtful };
}
