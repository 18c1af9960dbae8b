import { settleWith } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import { namesCodes } from '../column-names.js';
import { isMissing } from './kind.js';
import { numbers } from './numbers.js';
import { firstDifference, type TypedReading } from './reading.js';
import type { ScannedColumn } from './scanned-column.js';
import type { Surprise } from './warnings.js';

/** How well a column shows its decimal mark. */
const enum Proof {
  None,
  /** A cell or two among many, such as a list `1,2` among whole numbers. */
  Odd,
  Thin,
  /** As thin, but the cells are typical fractions, such as `2,5` and `0,75`. */
  Likely,
  Firm,
}

const SETTLE_MARK = /* @__PURE__ */ settleWith('decimalMark', '"." or ","');
const ROWS_SAMPLED = 1000;
const TEXTS_SAMPLED = 5000;
/** So many different cells are no accident, however long the column. */
const ENOUGH_TEXTS = 8;
/** With two marks, a number explains itself. */
const TWO_MARKS = /[.,].*[.,]/;

/** A column of such fractions has few, like 0.125, that prove their mark, and they are not odd. */
const THREE_DECIMALS = /^-?(?:0|\d{4,})[.,]\d{3}$/;

const TYPICAL_FRACTION = /^-|^0[.,]|[.,](?:5|\d?0|0\d|[27]5|99)$/;

/** The cells of a column that only its decimal mark can read. */
interface Tally {
  readonly texts: Set<string>;
  proving: number;
  filled: number;
}

export interface Choice {
  /** Undefined when nothing settles the column, or when it is better left as text. */
  readonly reading?: TypedReading;
  readonly surprise?: Surprise;
}

/** What the columns of one file show of its decimal mark and its date order, and how far that carries to the others. */
export class Conventions {
  private readonly tallies = new Map<string, Tally>();
  private readonly marks: Record<string, Proof> = { '.': Proof.None, ',': Proof.None };
  /** The spellings of the dates that proved each order, such as `/` or `.yy`. */
  private readonly orders: Record<string, Set<string>> = { dmy: new Set(), mdy: new Set() };
  /** The mark that the delimiter points to. */
  private readonly usualMark: string;

  constructor(private readonly delimiter: string) {
    this.usualMark = delimiter === ';' ? ',' : '.';
  }

  /** Takes note of a column that only one reading suits, and checks that this does not rest on an odd cell. */
  learn(column: ScannedColumn, reading: TypedReading): Choice {
    const { kind, choice } = reading;
    if (choice === null) return { reading };
    if (kind !== numbers) {
      const other = choice === 'dmy' ? 'mdy' : 'dmy';
      const proving = column.texts.find(
        (text) => !isMissing(text) && kind.parse(text.trim(), other, true) === undefined,
      );
      if (proving !== undefined) this.orders[choice].add(spellingOf(proving));
      return { reading };
    }
    const tally = this.tally(column, choice);
    const [text] = tally.texts;
    const isUsual = choice === this.usualMark;
    let proof = text !== undefined && isUsual && this.delimiter === ',' ? Proof.Firm : proofOf(tally);
    // Without a decimal comma, 1.100.200 may as well be a version or an account.
    if (!isUsual && choice === ',' && ![...tally.texts].some((each) => each.includes(',')))
      proof = Math.min(proof, Proof.Thin);
    if (!namesCodes(column.field.name)) this.marks[choice] = Math.max(this.marks[choice], proof);
    if (proof === Proof.Firm || text === undefined) return { reading };

    const explainsItself = [...tally.texts].some((each) => TWO_MARKS.test(each));
    const grouped = column.texts.find((each) => hasOnly(each, otherMark(choice)));
    if (grouped !== undefined && !isUsual && !explainsItself) {
      const remark = `The column is read as text, since ${describeValue(text)} and ${describeValue(grouped)} may have different decimal marks.`;
      return { surprise: { text: grouped, remark: `${remark} ${SETTLE_MARK}` } };
    }
    const isDoubtful =
      grouped === undefined
        ? choice === ',' && !isUsual && (proof === Proof.Odd || this.delimiter === ',')
        : proof === Proof.Odd;
    if (!isDoubtful || (explainsItself && proof !== Proof.Odd)) return { reading };
    const remark = `${describeValue(choice)} is taken as the column's decimal mark, though little but ${describeValue(text)} shows that.`;
    return { reading, surprise: { text, remark: `${remark} ${SETTLE_MARK}` } };
  }

  /** Picks one of a column's two readings by what the other columns and the delimiter show. */
  choose(column: ScannedColumn, readings: readonly TypedReading[]): Choice {
    const text = column.texts[firstDifference(readings[0], readings[1])];
    const { kind } = readings[0];
    const [choice, isDoubtful] = kind === numbers ? this.markFor(text) : this.orderFor(text);
    const reading = readings.find((each) => each.choice === choice);
    if (reading === undefined || !isDoubtful) return { reading };
    const { option, choices, doubt } = kind.convention!;
    const remedy = settleWith(option, choices.map(describeValue).join(' or '));
    const remark = `${describeValue(text)} could be ${doubt}, and the file leaves some doubt. It is read with ${describeValue(choice)}.`;
    return { reading, surprise: { text, remark: `${remark} ${remedy}` } };
  }

  /** `text` has one mark, with three digits after it. */
  private markFor(text: string): [mark: string | undefined, isDoubtful: boolean] {
    const { marks, delimiter, usualMark } = this;
    const own = text.includes(',') ? ',' : '.';
    const isConflict = Math.min(marks['.'], marks[',']) >= Proof.Thin;
    const shown = isConflict || marks['.'] === marks[','] ? undefined : marks['.'] > marks[','] ? '.' : ',';
    // Between commas, 1.234 is a fraction whatever other columns hold.
    if (shown !== undefined && !(delimiter === ',' && own === '.')) {
      const proof = marks[shown];
      const isUsual = shown === usualMark;
      if (proof === Proof.Firm) return [shown, !isUsual && (delimiter === ',' || (delimiter === ';' && shown !== own))];
      if (shown === own && delimiter !== ',') return [shown, !isUsual];
      if (isUsual ? proof >= Proof.Thin : proof === Proof.Likely && delimiter !== ',') return [shown, true];
    }
    if (delimiter === ';') return [undefined, false];
    if (own === '.') return ['.', shown === ',' && marks[','] >= Proof.Thin];
    return [/^[-+(]?[$£¥]/.test(text) ? '.' : undefined, false];
  }

  private orderFor(text: string): [order: string | undefined, isDoubtful: boolean] {
    const spelling = spellingOf(text);
    const provenBy = (counts: (other: string) => boolean): string[] =>
      Object.keys(this.orders).filter((order) => [...this.orders[order]].some(counts));
    // 13.10.12 may be a version or a time of day, so it speaks only for its like.
    const proven = provenBy((other) => other === spelling || other !== '.yy');
    if (proven.length !== 1) return [undefined, false];
    return [proven[0], provenBy((other) => other[0] === spelling[0]).length === 0];
  }

  /** Adds up over batches, so that an odd cell is as odd in a stream as in the whole file. */
  private tally(column: ScannedColumn, mark: string): Tally {
    const tally = this.tallies.get(column.field.name) ?? { texts: new Set(), proving: 0, filled: 0 };
    this.tallies.set(column.field.name, tally);
    const proves = (text: string): boolean =>
      /[.,]/.test(text) && !isMissing(text) && numbers.parse(text.trim(), otherMark(mark), true) === undefined;
    const wanted = this.delimiter === ',' && mark === '.' ? 1 : ENOUGH_TEXTS;
    const { texts } = column;
    // The last few stand for the plain numbers.
    const someTexts = texts.length > TEXTS_SAMPLED ? [...texts.slice(0, TEXTS_SAMPLED), ...texts.slice(-20)] : texts;
    for (const text of someTexts) if (tally.texts.size < wanted && proves(text)) tally.texts.add(text);
    if (tally.texts.size >= wanted) return tally;
    const weight = Math.max(1, column.size / ROWS_SAMPLED);
    for (const text of column.sample(ROWS_SAMPLED)) {
      tally.filled += weight;
      if (!tally.texts.has(text) && !proves(text)) continue;
      tally.proving += weight;
      if (tally.texts.add(text).size >= wanted) break;
    }
    return tally;
  }
}

function proofOf({ texts, proving, filled }: Tally): Proof {
  if (texts.size === 0) return Proof.None;
  const share = proving / filled;
  if ([...texts].some((text) => THREE_DECIMALS.test(text))) return Proof.Firm;
  if (texts.size >= ENOUGH_TEXTS || share >= 0.5 || (share >= 0.1 && texts.size > 1)) return Proof.Firm;
  if (share < 0.1 && texts.size <= 2) return Proof.Odd;
  return [...texts].every((text) => TYPICAL_FRACTION.test(text)) ? Proof.Likely : Proof.Thin;
}

function otherMark(mark: string): string {
  return mark === '.' ? ',' : '.';
}

function hasOnly(text: string, mark: string): boolean {
  return text.includes(mark) && !TWO_MARKS.test(text) && !isMissing(text);
}

function spellingOf(date: string): string {
  const [, separator = '', year = ''] = /\d([-/.])\d\d?[-/.](\d+)/.exec(date) ?? [];
  return year.length === 2 ? `${separator}yy` : separator;
}
