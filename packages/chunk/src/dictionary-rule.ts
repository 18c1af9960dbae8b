/** From this many different texts on, a column in which most are used once does without a dictionary. */
export const LARGE_DICTIONARY = 2 ** 16;
/** Near the limit of a `Map`. */
const MAX_DICTIONARY = 2 ** 22;

/** Whether a column of `rows` rows with this many different texts should keep looking for repeats. */
export function dictionaryPays(texts: number, rows: number): boolean {
  return texts < LARGE_DICTIONARY || (texts < MAX_DICTIONARY && texts < 0.75 * rows);
}
