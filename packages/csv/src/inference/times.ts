import { toIso } from '@tickframe/file-io/internal';
import { isTime } from '@tickframe/values';
import { fitsInt64, parseIsoTime } from '@tickframe/values/internal';
import type { Kind } from './kind.js';

/** A time is parsed to epoch milliseconds, or to nanoseconds as a bigint when it is finer. */
export const times: Kind<number | bigint> = {
  plural: 'dates',
  convention: {
    option: 'dateOrder',
    choices: ['dmy', 'mdy'],
    affects: /(?:^|\s)\p{Cf}*\d\d?\p{Cf}*[-/.]\p{Cf}*\d/u,
    doubt: 'day first or month first',
  },
  holds: isTime,

  parse(text, order, isAskedFor) {
    const time = parseIsoTime(text) ?? parseIsoTime(toIso(text, order, isAskedFor));
    if (time === null) return undefined;
    return time.nanos === 0 ? time.millis : toNanos(time.millis) + BigInt(time.nanos);
  },

  typeOf(values) {
    if (!values.some((value) => typeof value === 'bigint')) return 'timestamp';
    return values.every((value) => value === null || fitsInt64(toNanos(value))) ? 'timestampNs' : undefined;
  },

  encode(value, type) {
    if (type === 'timestamp') return typeof value === 'number' ? value : undefined;
    return fitsInt64(toNanos(value)) ? toNanos(value) : undefined;
  },
};

function toNanos(value: number | bigint): bigint {
  return typeof value === 'bigint' ? value : BigInt(value) * 1_000_000n;
}
