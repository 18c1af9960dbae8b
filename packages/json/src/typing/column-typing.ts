import { fileError, type FileField } from '@tickframe/file-io';
import { settleWith } from '@tickframe/file-io/internal';
import { type ColumnType, isTime } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { JsonOptions } from '../options.js';
import type { Warnings } from '../warnings.js';
import type { JsonColumn } from './json-column.js';
import { type DateOrder, isBlank, meansNoTime, oddTextAmongTimes, readSpelledDates } from './time-texts.js';

type PlaceOf = (row: number) => string;

/** Chooses the type of each column, and remembers what earlier batches have shown. */
export class ColumnTyping {
  /** The type of a column with nothing but nulls: that of its last values, or the one that the file declares. */
  readonly fallbacks = new Map<string, ColumnType>();
  private readonly orders = new Map<string, DateOrder>();
  /** The columns whose texts are not dates. */
  private readonly textNames = new Set<string>();

  constructor(
    private readonly options: JsonOptions,
    private readonly warnings: Warnings,
  ) {}

  /** The column's texts are spelt anew where the type needs that. */
  typeOf({ name, type }: FileField, column: JsonColumn, placeOf: PlaceOf): ColumnType {
    if (type !== undefined && isTime(type)) {
      column.texts = column.texts.map((text) => (meansNoTime(text) ? '' : text));
      this.respellDates(name, column, true, placeOf);
    }
    const chosen = type ?? this.infer(name, column, placeOf);
    this.fallbacks.set(name, chosen);
    return chosen;
  }

  private infer(name: string, column: JsonColumn, placeOf: PlaceOf): ColumnType {
    const fallback = this.fallbacks.get(name) ?? 'string';
    const inferred = column.inferType();
    if (inferred !== 'string') return inferred ?? fallback;
    const oddRow = column.firstOddRow();
    if (oddRow >= 0) {
      const problem = 'This value is of another kind than those before it, so the column is read as text';
      this.warnings.add(problem, placeOf(oddRow));
      return 'string';
    }
    if (column.texts.length === 0 || this.textNames.has(name)) return 'string';
    if (column.texts.every(isBlank)) return isTime(fallback) ? fallback : 'string';
    if (this.respellDates(name, column, false, placeOf)) return column.inferType()!;
    this.textNames.add(name);
    const odd = oddTextAmongTimes(column.texts);
    if (odd !== undefined) {
      const remedy = meansNoTime(odd) ? `. ${settleWith('schema', 'a time type for it, to read that as null')}` : '';
      const problem = `${describeValue(odd)} is not a time as other values are, so the column is read as text`;
      this.warnings.add(problem + remedy, placeOf(column.rowOf(odd)));
    }
    return 'string';
  }

  /** Turns dates such as `4 Mar 2024` into ISO text, and says whether it did. */
  private respellDates(name: string, column: JsonColumn, isAskedFor: boolean, placeOf: PlaceOf): boolean {
    const { options, orders } = this;
    const dates = readSpelledDates(column.texts, options.dateOrder ?? orders.get(name), isAskedFor);
    if (dates === undefined) return false;
    if ('iso' in dates) {
      column.texts = dates.iso;
      if (dates.order !== undefined) orders.set(name, dates.order);
      return true;
    }
    const outcome = isAskedFor ? 'and no other value settles it' : 'so the column is read as text';
    const remedy = settleWith('dateOrder', '"dmy" or "mdy"');
    const problem = `${describeValue(dates.doubtful)} could be day first or month first, ${outcome}. ${remedy}`;
    const place = placeOf(column.rowOf(dates.doubtful));
    if (isAskedFor) throw fileError('AMBIGUOUS_INPUT', options, problem, place);
    this.warnings.add(problem, place);
    return false;
  }
}
