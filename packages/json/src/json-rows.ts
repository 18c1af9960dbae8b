import { fieldsOfFile, fileError, MAX_COLUMNS, tableOfFile } from '@tickframe/file-io';
import type { Table } from '@tickframe/table';
import { entriesOf, namesOf } from '@tickframe/table/internal';
import { describeValue } from '@tickframe/values/internal';
import type { JsonOptions } from './options.js';
import { ColumnTyping } from './typing/column-typing.js';
import { JsonColumn } from './typing/json-column.js';
import type { Warnings } from './warnings.js';

/** What pandas calls a column that was the index: the second name where the first is taken. */
export const LABEL_NAMES = ['index', 'level_0'] as const;

/** The rows that have been parsed and not yet taken. */
export class JsonRows {
  readonly typing: ColumnTyping;
  readonly dropped: ReadonlySet<string>;
  /** The column that labels the rows, or −1. It is left out for as long as it only counts them. */
  labelColumn = -1;
  /** Set for a layout in which a row has no line of its own, so that messages give the row's number. */
  numbersRows = false;
  private showsLabels = false;
  private readonly names: string[] = [];
  /** The columns of each name. A layout that lists its names can repeat one. */
  private readonly namesakes = new Map<string, number[]>();
  /** Null for a column that is dropped. */
  private columns: (JsonColumn | null)[] = [];
  private lines: number[] = [];
  private taken = 0;

  constructor(
    private readonly options: JsonOptions,
    private readonly warnings: Warnings,
  ) {
    this.dropped = new Set(namesOf(options.dropColumns ?? [], 'dropColumns'));
    this.typing = new ColumnTyping(options, warnings);
  }

  get size(): number {
    return this.lines.length;
  }

  /** The column of this name, or a later one of the same name, made if need be. */
  columnNamed(name: string, repeat = 0): number {
    const columns = this.namesakes.get(name) ?? [];
    this.namesakes.set(name, columns);
    return (columns[repeat] ??= this.addColumn(name, repeat === 0 && this.dropped.has(name)));
  }

  /** Gives the column for each name of one list in turn. */
  columnFinder(): (name: string) => number {
    const repeats = new Map<string, number>();
    return (name) => {
      const repeat = repeats.get(name) ?? 0;
      repeats.set(name, repeat + 1);
      return this.columnNamed(name, repeat);
    };
  }

  /** Makes the column for labels that the file keeps apart from its columns. */
  addLabelColumn(): void {
    if (this.labelColumn < 0) this.labelColumn = this.addColumn(LABEL_NAMES[0], false);
  }

  /** The rows of one column must ascend. */
  set(column: number, kind: number, value: unknown, row = this.size): void {
    this.columns[column]?.set(row, kind, value);
  }

  endRow(line: number): void {
    this.lines.push(line);
  }

  /** Unless `hasAllColumns`, the options may name columns that no row has had yet. */
  take<Row extends object>(hasAllColumns: boolean): Table<Row> {
    const { options, lines, taken, warnings } = this;
    warnings.flush();
    const named = new Set([...entriesOf(options.schema ?? {}, 'schema').map(([name]) => name), ...this.dropped]);
    const shown = this.shownColumns(named);
    const fields = fieldsOfFile(hasAllColumns ? shown.names : withOthers(shown.names, named, options), options);
    const columns = fields.map((field) => {
      const column = shown.columns[field.index] ?? new JsonColumn();
      const placeOf = (row: number): string =>
        `${this.numbersRows ? `row ${taken + row + 1}` : `line ${lines[row]}`}, column ${describeValue(field.name)}`;
      const type = this.typing.typeOf(field, column, placeOf);
      warnings.flush();
      return column.build(type, lines.length, field.nullable, (row, value) => {
        const problem =
          value === null ? 'The schema does not allow null' : `${describeValue(value)} is not a valid ${type}`;
        throw fileError('INVALID_VALUE', options, problem, placeOf(row));
      });
    });
    this.taken += lines.length;
    this.lines = [];
    this.columns = this.columns.map((column) => column && new JsonColumn());
    return tableOfFile(lines.length, fields, columns);
  }

  private addColumn(name: string, isDropped: boolean): number {
    // One more may be the labels, which can still be left out.
    if (this.names.length > MAX_COLUMNS) {
      throw fileError('LIMIT_EXCEEDED', this.options, `There are more than ${MAX_COLUMNS} columns, which is the limit`);
    }
    this.columns.push(isDropped ? null : new JsonColumn());
    return this.names.push(name) - 1;
  }

  private shownColumns(named: ReadonlySet<string>): { names: string[]; columns: (JsonColumn | null)[] } {
    const { labelColumn } = this;
    const [names, columns] = [[...this.names], [...this.columns]];
    if (labelColumn < 0) return { names, columns };
    if (this.namesakes.get(names[labelColumn])?.includes(labelColumn) === false) names[labelColumn] = LABEL_NAMES[1];
    this.showsLabels ||= named.has(names[labelColumn]) || !columns[labelColumn]!.countsRows();
    if (!this.showsLabels) for (const list of [names, columns]) list.splice(labelColumn, 1);
    return { names, columns };
  }
}

/** Adds the `named` columns that the file lacks, even once its empty and repeated names have been made unique. */
function withOthers(names: string[], named: ReadonlySet<string>, { name }: JsonOptions): string[] {
  if (named.size === 0) return names;
  const known = new Set([...names, ...fieldsOfFile(names, { name }).map((field) => field.name)]);
  return [...names, ...[...named].filter((each) => !known.has(each))];
}
