import { fieldsOfFile, fileError, tableOfFile } from '@tickframe/file-io';
import type { Table } from '@tickframe/table';
import { entriesOf, namesOf } from '@tickframe/table/internal';
import { type ColumnType, describeValue } from '@tickframe/values';
import { JsonColumn } from './json-column.js';
import type { JsonOptions } from './options.js';

/** The rows that have been parsed and not yet taken. */
export class JsonRows {
  private readonly names: string[] = [];
  /** Null for a column that is dropped. */
  private columns: (JsonColumn | null)[] = [];
  private lines: number[] = [];
  /** The type of each column's last values, which a batch of nulls keeps. */
  private readonly types = new Map<string, ColumnType>();
  private readonly dropped: readonly string[];

  constructor(private readonly options: JsonOptions) {
    this.dropped = namesOf(options.dropColumns ?? [], 'dropColumns');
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
      const chosen = type ?? column.inferType() ?? types.get(name) ?? 'string';
      const placeOf = (row: number): string => `line ${lines[row]}, column ${describeValue(name)}`;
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
}
