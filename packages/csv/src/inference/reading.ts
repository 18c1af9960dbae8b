import type { ColumnType } from '@tickframe/values';
import { isMissing, type Kind, type Parsed } from './kind.js';

/** One way to read the texts of a column. */
export interface Reading {
  readonly kind: Kind;
  /** The choice of the kind's convention, or null when that makes no difference to these texts. */
  readonly choice: string | null;
  /** A value for each text, up to the first that is not of this kind. */
  readonly values: readonly (Parsed | null)[];
}

/** A reading of all the texts, and the type that it gives. */
export interface TypedReading extends Reading {
  readonly type: ColumnType;
}

/** The different readings of `texts` as a kind, the one that gets furthest first. `given` is the user's choice. */
export function readingsOf(
  kind: Kind,
  texts: readonly string[],
  given: string | undefined,
  isAskedFor: boolean,
): Reading[] {
  const { convention } = kind;
  const read = (choice: string): Reading => ({ kind, choice, values: parseAll(kind, texts, choice, isAskedFor) });
  if (given !== undefined) return [read(given)];
  const first = read(convention?.choices[0] ?? '');
  const isAffected = (text: string, i: number): boolean => i <= first.values.length && convention!.affects.test(text);
  if (convention === undefined || !texts.some(isAffected)) return [{ ...first, choice: null }];
  const second = read(convention.choices[1]);
  if (second.values.length > first.values.length) return [second, first];
  return firstDifference(first, second) < 0 ? [{ ...first, choice: null }] : [first, second];
}

export function firstDifference(a: Reading, b: Reading): number {
  return a.values.findIndex((value, i) => value !== b.values[i]);
}

function parseAll(kind: Kind, texts: readonly string[], choice: string, isAskedFor: boolean): (Parsed | null)[] {
  const values: (Parsed | null)[] = [];
  for (const padded of texts) {
    const text = padded.trim();
    const value = kind.parse(text, choice, isAskedFor);
    if (value === undefined && !isMissing(text)) break;
    values.push(value ?? null);
  }
  return values;
}
