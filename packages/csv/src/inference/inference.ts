import type { ColumnSource } from '@tickframe/column-source';
import { fileError } from '@tickframe/file-io';
import { placedMessage, settleWith } from '@tickframe/file-io/internal';
import type { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import type { CsvOptions } from '../options.js';
import { booleans } from './booleans.js';
import { buildText, buildTyped } from './build-column.js';
import type { Kind } from './kind.js';
import { numbers } from './numbers.js';
import { firstDifference, readingsOf, type TypedReading } from './reading.js';
import type { ScannedColumn } from './scanned-column.js';
import { times } from './times.js';
import { surpriseOf } from './warnings.js';

const KINDS: readonly Kind[] = [numbers, times, booleans];

/** Gives the columns of one file their types. What one batch of rows has shown holds for those after it. */
export class Inference {
  /** The choices that some column could not be read without. */
  private readonly proven = new Set<string>();
  /** The reading of each column that has had a value, by name, with null for text. */
  private readonly settled = new Map<string, Omit<TypedReading, 'values'> | null>();
  private lineOf: (row: number) => number = () => 0;

  constructor(
    private readonly options: CsvOptions,
    private readonly delimiter: string,
  ) {}

  build(columns: readonly ScannedColumn[], lineOf: (row: number) => number): ColumnSource[] {
    this.lineOf = lineOf;
    const candidates = columns.map((column) => this.candidatesFor(column));
    for (const [only, other] of candidates) if (only?.choice && other === undefined) this.proven.add(only.choice);
    return columns.map((column, i) => {
      const { name, type } = column.field;
      const reading = candidates[i].length > 1 ? this.choose(column, candidates[i]) : candidates[i].at(0);
      if (!this.settled.has(name) && column.texts.length > 0) {
        this.settled.set(name, reading ? { kind: reading.kind, choice: reading.choice, type: reading.type } : null);
        if (this.options.onWarning !== undefined && type === undefined) this.warn(column, reading);
      }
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
    const required = field.type === undefined ? earlier?.kind : KINDS.find((kind) => kind.holds(field.type!));
    if (field.type !== undefined && required === undefined) {
      const problem = `Column ${describeValue(field.name)} cannot be read as ${field.type}: CSV has no such type`;
      throw fileError('UNSUPPORTED', this.options, problem);
    }
    for (const kind of required === undefined ? KINDS : [required]) {
      const given = earlier?.choice ?? (kind.convention && this.options[kind.convention.option]);
      const readings = readingsOf(kind, texts, given, field.type !== undefined);
      const typed = readings.flatMap((reading) => {
        if (reading.values.length < texts.length) return [];
        const hasValues = reading.values.some((value) => value !== null);
        const type = field.type ?? ((hasValues && kind.typeOf(reading.values, texts)) || earlier?.type);
        return type === undefined ? [] : [{ ...reading, type }];
      });
      if (typed.length > 0) return typed;
      if (required !== undefined) throw this.refusal(column, column.rowOf(texts[readings[0].values.length]));
    }
    return [];
  }

  /** Picks one of two readings by what the other columns show. */
  private choose(column: ScannedColumn, [first, second]: TypedReading[]): TypedReading {
    const proven = [first, second].filter(({ choice }) => this.proven.has(choice!));
    if (proven.length === 1) return proven[0];
    const text = column.texts[firstDifference(first, second)];
    // 1.234 is a plain fraction, unless semicolons hint at a country where it is not.
    if (first.kind === numbers && this.delimiter !== ';' && !text.includes(',')) return first;
    const { option, choices, doubt } = first.kind.convention!;
    const remedy = settleWith(option, choices.map(describeValue).join(' or '));
    const problem = `${describeValue(text)} could be ${doubt}, and no other value settles it. ${remedy}`;
    throw fileError('AMBIGUOUS_INPUT', this.options, problem, this.placeOf(column, column.rowOf(text)));
  }

  private warn(column: ScannedColumn, reading: TypedReading | undefined): void {
    const surprise = surpriseOf(column, reading, this.options);
    if (surprise === undefined) return;
    this.options.onWarning!(
      placedMessage(this.options, surprise.remark, this.placeOf(column, column.rowOf(surprise.text))),
    );
  }

  private refusal(column: ScannedColumn, row: number): TickframeError {
    const { name, type, nullable } = column.field;
    const text = column.textAt(row);
    const cell = text === null ? 'An empty cell' : describeValue(text);
    const problem =
      type === undefined
        ? `${cell} is not like the ${this.settled.get(name)!.kind.plural} before it. ${settleWith('schema', 'make the column a string')}`
        : `${cell} is not a valid ${type}${nullable ? '' : '!'}`;
    return fileError('INVALID_VALUE', this.options, problem, this.placeOf(column, row));
  }

  private placeOf(column: ScannedColumn, row: number): string {
    return `line ${this.lineOf(row)}, column ${describeValue(column.field.name)}`;
  }
}
