import { fieldsOfFile, fileError, tableOfFile } from '@tickframe/file-io';
import { settleWith } from '@tickframe/file-io/internal';
import type { Table } from '@tickframe/table';
import { entriesOf, invalidArgument, namesOf } from '@tickframe/table/internal';
import { type ColumnType, isTime } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { JsonColumn } from './json-column.js';
import type { JsonOptions } from './options.js';
import { type DateOrder, readSpelledDates } from './spelled-dates.js';

/** The rows that have been parsed and not yet taken. */
export class JsonRows {
  private readonly names: string[] = [];
  /** Null for a column that is dropped. */
  private columns: (JsonColumn | null)[] = [];
  private lines: number[] = [];
  /** The type of each column's last values, which a batch of nulls keeps. */
  private readonly types = new Map<string, ColumnType>();
  /** What earlier batches have shown: the order of a column's dates, or that its texts are not dates. */
  private readonly orders = new Map<string, DateOrder>();
  private readonly textNames = new Set<string>();
  private readonly dropped: readonly string[];

  constructor(private readonly options: JsonOptions) {
    this.dropped = namesOf(options.dropColumns ?? [], 'dropColumns');
    const { dateOrder } = options;
    if (![undefined, 'dmy', 'mdy'].includes(dateOrder)) throw invalidArgument('dateOrder', 'dmy or mdy', dateOrder);
  }

  get size(): number {
    return this.lines.length;
  }

  addColumn(name: string): number {
    this.columns.push(this.dropped.includes(name) ? null : new JsonColumn());
    return this.names.push(name) - 1;
  }

  set(column: number, kind: number, value: unknown): void {
    this.columns[column]?.set(this.size, kind, value);
  }

  endRow(line: number): void {
    this.lines.push(line);
  }

  /** Unless `hasAllColumns`, the options may name columns that no row has had yet. */
  take<Row extends object>(hasAllColumns: boolean): Table<Row> {
    const { options, lines, names, types } = this;
    const named = [...entriesOf(options.schema ?? {}, 'schema').map(([name]) => name), ...this.dropped];
    const fields = fieldsOfFile(hasAllColumns ? names : [...new Set([...names, ...named])], options);
    const columns = fields.map(({ name, index, type, nullable }) => {
      const column = this.columns[index] ?? new JsonColumn();
      const placeOf = (row: number): string => `line ${lines[row]}, column ${describeValue(name)}`;
      let chosen = type ?? column.inferType() ?? types.get(name) ?? 'string';
      const mayBeDates = type === undefined ? chosen === 'string' && column.firstOddRow() < 0 : isTime(type);
      if (mayBeDates && this.respellDates(name, column, type !== undefined, placeOf))
        chosen = type ?? column.inferType()!;
      const oddRow = type === undefined && chosen === 'string' ? column.firstOddRow() : -1;
      if (oddRow >= 0) {
        const problem = 'This value is of another kind than those before it, so the column is read as text';
        options.onWarning?.(fileError('TYPE_MISMATCH', options, problem, placeOf(oddRow)).message);
      }
      types.set(name, chosen);
      return column.build(chosen, lines.length, nullable, (row, value) => {
        const problem =
          value === null ? 'The schema does not allow null' : `${describeValue(value)} is not a valid ${chosen}`;
        throw fileError('INVALID_VALUE', options, problem, placeOf(row));
      });
    });
    this.lines = [];
    this.columns = this.columns.map((column) => column && new JsonColumn());
    return tableOfFile(lines.length, fields, columns);
  }

  /** Turns dates such as `4 Mar 2024` into ISO text, and says whether it did. */
  private respellDates(
    name: string,
    column: JsonColumn,
    isAskedFor: boolean,
    placeOf: (row: number) => string,
  ): boolean {
    const { options, orders } = this;
    if (column.texts.length === 0 || this.textNames.has(name)) return false;
    const dates = readSpelledDates(column.texts, options.dateOrder ?? orders.get(name), isAskedFor);
    if (dates !== undefined && 'iso' in dates) {
      column.texts = dates.iso;
      if (dates.order !== undefined) orders.set(name, dates.order);
      return true;
    }
    if (!isAskedFor) this.textNames.add(name);
    if (dates === undefined) return false;
    const outcome = isAskedFor ? 'and no other value settles it' : 'so the column is read as text';
    const problem = `${describeValue(dates.doubtful)} could be day first or month first, ${outcome}.`;
    const remedy = settleWith('dateOrder', '"dmy" or "mdy"');
    const error = fileError('AMBIGUOUS_INPUT', options, `${problem} ${remedy}`, placeOf(column.rowOf(dates.doubtful)));
    if (isAskedFor) throw error;
    options.onWarning?.(error.message);
    return false;
  }
}
