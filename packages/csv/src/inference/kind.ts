import type { ColumnType } from '@tickframe/values';

/** What a kind makes of a cell, before the column's type is known. Equal values are `===`. */
export type Parsed = string | number | bigint;

/** A way of writing that a file may follow or not, such as day before month. */
export interface Convention {
  readonly option: 'decimalMark' | 'dateOrder';
  readonly choices: readonly [string, string];
  /** Matches at least the texts that the choices read differently. */
  readonly affects: RegExp;
  /** Ends the sentence "… could be". */
  readonly doubt: string;
}

/** A family of types that are spelt alike. */
export interface Kind<Value extends Parsed = Parsed> {
  /** What the cells are, for messages. */
  readonly plural: string;
  readonly convention?: Convention;
  holds(type: ColumnType): boolean;
  /** Undefined for text of another kind. With `isAskedFor`, spellings count that would not be inferred. */
  parse(text: string, choice: string, isAskedFor: boolean): Value | undefined;
  /** The first type that holds all the values without loss, if any does. */
  typeOf(values: readonly (Value | null)[], texts: readonly string[]): ColumnType | undefined;
  /** The stored form, or undefined when the type does not hold the value. */
  encode(value: Value, type: ColumnType): unknown;
}

const MISSING = /^(?:|n\/?a|n\.a\.|#n\/a|<na>|null|none|nil|nan|nat|\\n|--?|[–—?.])$/i;

/** Whether text stands for no value, in a column that is not text. */
export function isMissing(text: string): boolean {
  return MISSING.test(text);
}
