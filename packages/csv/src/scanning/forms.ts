/** How a cell is kept. Each form gives the exact text back, since any later cell may make the column text. */
export const enum Form {
  /** A code of the column's text table in `ints`, with 0 for an empty cell. */
  Text = 0,
  /** A whole number in `ints`. */
  Int = 1,
  /** A number of up to 15 digits in `floats`. The count of its decimals is added. */
  Fixed = 2,
  /** An ISO time, as milliseconds in `floats` and further nanoseconds in `ints`. Its `TimeStyle` is added. */
  Time = 64,
}

export const enum TimeStyle {
  HasZ = 1,
  HasSpace = 2,
  /** Once for each decimal of the seconds. */
  Decimal = 4,
}

export function timeText(form: number, millis: number, nanos: number): string {
  const iso = new Date(millis).toISOString();
  const decimals = Math.floor((form - Form.Time) / TimeStyle.Decimal);
  const fraction = decimals === 0 ? '' : (iso.slice(19, 23) + String(nanos).padStart(6, '0')).slice(0, decimals + 1);
  return `${iso.slice(0, 10)}${form & TimeStyle.HasSpace ? ' ' : 'T'}${iso.slice(11, 19)}${fraction}${form & TimeStyle.HasZ ? 'Z' : ''}`;
}
