import { type Duration, durationToNanos } from '@tickframe/values';
import { checkOptions, invalidArgument, wholeNumber } from '../../arguments.js';
import { type Field, fieldNamed } from '../../data/field-writer.js';
import { checkTimeType } from '../time-column.js';

/** The last `rows` rows, or those whose `time` is at most `span` before the greatest time seen. */
export type Keep<Name extends string = string> =
  { readonly rows: number } | { readonly time: Name; readonly span: Duration; readonly rows?: number };

/** A checked `Keep`. */
export interface Limits {
  readonly rows: number;
  readonly age: { readonly time: string; readonly span: Duration } | null;
}

export function limitsOf(keep: Keep | undefined, fields: readonly Field[]): Limits {
  if (keep === undefined) return { rows: Infinity, age: null };
  if (typeof keep === 'object') checkOptions(keep, 'keep', ['rows', 'time', 'span']);
  const { rows, time, span } = (keep ?? {}) as { rows?: number; time?: string; span?: Duration };
  if (time === undefined && span === undefined && rows !== undefined) {
    return { rows: wholeNumber(rows, 'keep.rows'), age: null };
  }
  if (typeof time !== 'string' || span === undefined) throw invalidArgument('keep', '{ rows } or { time, span }', keep);
  checkTimeType(fieldNamed(fields, time).type, time, 'keep');
  if (durationToNanos(span) < 0n) throw invalidArgument('keep.span', 'zero or more', span);
  return { rows: wholeNumber(rows ?? Infinity, 'keep.rows'), age: { time, span } };
}

/** A row without a time would never be evicted, so it is refused. */
export function requireTime(fields: readonly Field[], { age }: Limits): Field[] {
  return fields.map((field) =>
    field.name === age?.time ? { ...field, nullable: false, whyRequired: 'keep goes by this column' } : field,
  );
}
