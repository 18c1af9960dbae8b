import type { ColumnSource } from '@tickframe/column-source';
import { fileError } from '@tickframe/file-io';
import { placedMessage, settleWith } from '@tickframe/file-io/internal';
import { type ColumnType, isTime, type TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { Layout } from '../layout/layout.js';
import type { CsvOptions } from '../options.js';
import { booleans } from './booleans.js';
import { buildText, buildTyped } from './build-column.js';
import { type Choice, Conventions } from './conventions.js';
import { timesIn, unitOfColumn } from './counted-times.js';
import type { Kind } from './kind.js';
import { areCodes } from './lookalikes.js';
import { numbers } from './numbers.js';
import { firstDifference, readingsOf, type TypedReading } from './reading.js';
import type { ScannedColumn } from './scanned-column.js';
import { findComment, findNote, findTotal, type StrayRow } from './stray-rows.js';
import { times } from './times.js';
import { hintForRow, surpriseOf } from './warnings.js';

const KINDS: readonly Kind[] = [numbers, times, booleans];

/** Gives the columns of one file their types. What one batch of rows has shown holds for those after it. */
export class Inference {
  private readonly conventions: Conventions;
  /** Each kind of stray row is reported once. */
  private readonly searches = new Set([findTotal, findComment, findNote]);
  /** The reading of each column that has had a value, by name, with null for text. */
  private readonly settled = new Map<string, Omit<TypedReading, 'values'> | null>();
  private lineOf: (row: number) => number = () => 0;

  constructor(
    private readonly options: CsvOptions,
    private readonly layout: Layout,
  ) {
    this.conventions = new Conventions(String.fromCharCode(layout.dialect.delimiter));
  }

  build(columns: readonly ScannedColumn[], lineOf: (row: number) => number): ColumnSource[] {
    this.lineOf = lineOf;
    const candidates = columns.map((column) => this.candidatesFor(column));
    // The columns that have one reading go first, as the others learn from them.
    const choices = columns
      .map((column, i) => (candidates[i].length > 1 ? undefined : this.accept(column, candidates[i].at(0))))
      .map((choice, i) => choice ?? this.choose(columns[i], candidates[i]));
    if (this.options.onWarning !== undefined && columns[0]?.size > 0) this.warn(columns, choices);
    return columns.map((column, i) => {
      const { name } = column.field;
      const { reading } = choices[i];
      const earlier = this.settled.get(name);
      if (earlier === undefined && column.texts.length > 0)
        this.settled.set(name, reading ? { kind: reading.kind, choice: reading.choice, type: reading.type } : null);
      else if (earlier?.choice === null && reading !== undefined)
        this.settled.set(name, { ...earlier, choice: reading.choice });
      const refuse = (row: number): never => {
        throw this.refusal(column, row);
      };
      return reading === undefined ? buildText(column, refuse) : buildTyped(column, reading, refuse);
    });
  }

  /** The readings that suit the whole column. With none it is text. */
  private candidatesFor(column: ScannedColumn): TypedReading[] {
    const { texts, field } = column;
    const earlier = this.settled.get(field.name);
    if (field.type === 'string' || earlier === null) return [];
    const required = field.type === undefined ? earlier?.kind : this.kindFor(column, field.type);
    if (field.type !== undefined && required === undefined) {
      const problem = `Column ${describeValue(field.name)} cannot be read as ${field.type}: CSV has no such type`;
      throw fileError('UNSUPPORTED', this.options, problem);
    }
    for (const kind of required === undefined ? KINDS : [required]) {
      const given = earlier?.choice ?? (kind.convention && this.options[kind.convention.option]);
      const readings = readingsOf(kind, texts, given, field.type !== undefined);
      const typed = readings.flatMap((reading) => {
        if (reading.values.length < texts.length) return [];
        if (required === undefined && areCodes(kind, texts, field.name)) return [];
        const hasValues = reading.values.some((value) => value !== null);
        const type = field.type ?? ((hasValues && kind.typeOf(reading.values, texts)) || earlier?.type);
        return type === undefined ? [] : [{ ...reading, type }];
      });
      if (typed.length > 0) return typed;
      if (required !== undefined) throw this.refusal(column, column.rowOf(texts[readings[0].values.length]));
    }
    return [];
  }

  private kindFor(column: ScannedColumn, type: ColumnType): Kind | undefined {
    if (!isTime(type)) return KINDS.find((kind) => kind.holds(type));
    const earlier = this.settled.get(column.field.name);
    if (earlier && earlier.kind !== times) return earlier.kind;
    const unit = unitOfColumn(column);
    if (unit === undefined) return times;
    const kind = timesIn(unit);
    if (earlier) this.settled.set(column.field.name, { ...earlier, kind });
    return kind;
  }

  private accept(column: ScannedColumn, reading: TypedReading | undefined): Choice {
    const option = reading?.kind.convention?.option;
    if (option === undefined || this.options[option] !== undefined) return { reading };
    const choice = this.conventions.learn(column, reading!);
    const { name, type } = column.field;
    if (choice.reading !== undefined || (type === undefined && !this.settled.has(name))) return choice;
    if (this.settled.get(name)?.choice) return { reading };
    throw this.ambiguity(column, numbers, choice.surprise!.text);
  }

  private choose(column: ScannedColumn, readings: readonly TypedReading[]): Choice {
    const choice = this.conventions.choose(column, readings);
    if (choice.reading !== undefined) return choice;
    throw this.ambiguity(column, readings[0].kind, column.texts[firstDifference(readings[0], readings[1])]);
  }

  private ambiguity(column: ScannedColumn, kind: Kind, text: string): TickframeError {
    const { option, choices, doubt } = kind.convention!;
    const remedy = settleWith(option, choices.map(describeValue).join(' or '));
    const problem = `${describeValue(text)} could be ${doubt}, and no other value settles it. ${remedy}`;
    return fileError('AMBIGUOUS_INPUT', this.options, problem, this.placeOf(column, column.rowOf(text)));
  }

  private warn(all: readonly ScannedColumn[], choices: readonly Choice[]): void {
    const { options } = this;
    const tell = ({ column, row, remark }: StrayRow): void =>
      options.onWarning!(placedMessage(options, remark, this.placeOf(column, row)));
    const texts = all.filter((_, i) => choices[i].reading === undefined);
    const marks = new Map(all.map((column, i) => [column, choices[i].reading?.choice === ',' ? ',' : '.']));
    const strays = [...this.searches].flatMap((search) => {
      const stray = search(
        { all, texts, marks, isTop: this.settled.size === 0, hasComments: this.layout.hasComments },
        options,
      );
      if (stray !== undefined) this.searches.delete(search);
      return stray ?? [];
    });
    strays.forEach(tell);
    for (const [i, column] of all.entries()) {
      const { reading, surprise: doubt } = choices[i];
      const earlier = this.settled.get(column.field.name);
      // A column is spoken of once, and once more if its decimal mark or date order comes into question later.
      const surprise =
        earlier === undefined
          ? (doubt ?? surpriseOf(column, reading, options))
          : earlier?.choice === null
            ? doubt
            : undefined;
      if (surprise === undefined) continue;
      const row = column.rowOf(surprise.text);
      if (!strays.some((stray) => stray.row === row && stray.column.textAt(row) === surprise.text))
        tell({ column, row, remark: surprise.remark });
    }
  }

  private refusal(column: ScannedColumn, row: number): TickframeError {
    const { name, type, nullable } = column.field;
    const text = column.textAt(row);
    const cell = text === null ? 'An empty cell' : describeValue(text);
    const problem =
      type === undefined
        ? `${cell} is not like the ${this.settled.get(name)!.kind.plural} before it. ${settleWith('schema', 'make the column a string')}`
        : `${cell} is not a valid ${type}${nullable ? '' : '!'}`;
    const hint = type === undefined ? '' : hintForRow(column, row);
    return fileError(
      'INVALID_VALUE',
      this.options,
      hint === '' ? problem : `${problem}.${hint}`,
      this.placeOf(column, row),
    );
  }

  private placeOf(column: ScannedColumn, row: number): string {
    return `line ${this.lineOf(row)}, column ${describeValue(column.field.name)}`;
  }
}
