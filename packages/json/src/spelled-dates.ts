import { SHORT_YEAR, toIso } from '@tickframe/file-io/internal';
import { parseIsoTime } from '@tickframe/values/internal';

export type DateOrder = 'dmy' | 'mdy';

/** The texts in ISO spelling, with the order that they prove, if any. Or else the first that could be read in two ways. */
export type SpelledDates = { readonly iso: string[]; readonly order?: DateOrder } | { readonly doubtful: string };

/** Undefined unless every text is a date. A year of two digits counts only when dates are asked for: 10.11.12 may be a version. */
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
      if (parseIsoTime(spelled) === null) return [];
      iso.push(spelled);
    }
    return [{ iso, order }];
  });
  if (second === undefined) return first;
  const doubtful = texts.find((_, i) => first.iso[i] !== second.iso[i]);
  return doubtful === undefined ? { iso: first.iso } : { doubtful };
}
