// A cell is kept in a form from which its exact text can be had again, since any later cell may make the column text.

/** A code of the column's text table in `ints`, with 0 for an empty cell. */
export const TEXT = 0;
/** A whole number in `ints`. */
export const INT = 1;
/** A number of up to 15 digits in `floats`. The count of its decimals is added to the form. */
export const FIXED = 2;
/** An ISO time, as milliseconds in `floats` and further nanoseconds in `ints`. The flags below are added to the form. */
export const TIME = 64;
export const TIME_HAS_Z = 1;
export const TIME_HAS_SPACE = 2;
/** Added once for each decimal of the seconds. */
export const TIME_DECIMAL = 4;

export function timeText(form: number, millis: number, nanos: number): string {
  const iso = new Date(millis).toISOString();
  const decimals = Math.floor((form - TIME) / TIME_DECIMAL);
  const fraction = decimals === 0 ? '' : (iso.slice(19, 23) + String(nanos).padStart(6, '0')).slice(0, decimals + 1);
  return `${iso.slice(0, 10)}${form & TIME_HAS_SPACE ? ' ' : 'T'}${iso.slice(11, 19)}${fraction}${form & TIME_HAS_Z ? 'Z' : ''}`;
}
