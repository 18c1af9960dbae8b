import { TickframeError } from '@tickframe/values';
import { isDate } from '@tickframe/values/internal';

export interface CompareOptions {
  /** Whether the rows may stand in any order. */
  readonly anyOrder?: boolean;
  /** The relative error allowed in numbers. The default is 0. */
  readonly tolerance?: number;
}

/** NaN equals NaN and the two zeros are equal. Dates, lists and plain objects are compared by content. */
export function sameValue(a: unknown, b: unknown, tolerance = 0): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a === 'number' && typeof b === 'number') {
    return (
      Number.isFinite(a) && Number.isFinite(b) && Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b))
    );
  }
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (isDate(a) || isDate(b)) return isDate(a) && isDate(b) && a.getTime() === b.getTime();
  const entries = Object.entries(a);
  if (Array.isArray(a) !== Array.isArray(b) || entries.length !== Object.keys(b).length) return false;
  return entries.every(
    ([name, value]) => Object.hasOwn(b, name) && sameValue(value, b[name as keyof object], tolerance),
  );
}

export function show(value: unknown): string {
  const replace = (_: string, item: unknown): unknown =>
    typeof item === 'bigint' ? `${item}n` : typeof item === 'number' && !Number.isFinite(item) ? String(item) : item;
  return JSON.stringify(value, replace) ?? 'undefined';
}

export function violation(message: string): TickframeError {
  return new TickframeError('INVALID_UPDATE', message);
}

/** Throws an error that shows the first difference. */
export function assertSameRows(
  actual: readonly object[],
  expected: readonly object[],
  options: CompareOptions = {},
): void {
  const unmatched = [...actual];
  expected.forEach((row, position) => {
    const matches = (candidate: object): boolean => sameValue(candidate, row, options.tolerance);
    const at = options.anyOrder ? unmatched.findIndex(matches) : matches(unmatched[0]) ? 0 : -1;
    if (at < 0)
      throw violation(
        `Row ${position} should be ${show(row)}, but what is left starts ${show(unmatched.slice(0, options.anyOrder ? 8 : 1))}`,
      );
    unmatched.splice(at, 1);
  });
  if (unmatched.length > 0)
    throw violation(`There are ${unmatched.length} rows too many, such as ${show(unmatched[0])}`);
}
