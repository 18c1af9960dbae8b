import { settleWith, SHORT_YEAR } from '@tickframe/file-io/internal';
import { isTime } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { namesCategories, namesCodes, namesFlags, namesTimes } from '../column-names.js';
import type { CsvOptions } from '../options.js';
import { booleans } from './booleans.js';
import { isCompactTime, SERIAL_DAYS, unitOf, unitOfColumn } from './counted-times.js';
import { isMissing, type Kind } from './kind.js';
import { areCodes, bareExponent } from './lookalikes.js';
import { numbers } from './numbers.js';
import { readingsOf, type TypedReading } from './reading.js';
import type { ScannedColumn } from './scanned-column.js';
import { times } from './times.js';
import { amountOf } from './units.js';

const ROWS_SAMPLED = 100;
const WITH_MEASURE = /^[-+]?[\d.,]+\s\p{L}{1,3}$/u;
const IN_BRACKETS = /^\(\d+\)$|^\d+-$/;
const TIME_OF_DAY = /^\d\d?(?::|\s?[ap])/i;
/** These abbreviations have other meanings in other countries. */
const SHARED_ZONES: Readonly<Record<string, string>> = {
  CST: 'US Central time',
  IST: 'India time',
  BST: 'British Summer Time',
  AST: 'Atlantic time',
};

/** A cell, and what a person might not expect of how it was read. */
export interface Surprise {
  readonly text: string;
  readonly remark: string;
}

const convertWith = (type: string): string => settleWith('schema', `make the column ${type}`);

/** `reading` is undefined for a column of text. */
export function surpriseOf(
  column: ScannedColumn,
  reading: TypedReading | undefined,
  options: CsvOptions,
): Surprise | undefined {
  const { type } = column.field;
  if (type === 'string') return undefined;
  const spread = column.sample(ROWS_SAMPLED);
  const sample = spread.length > 0 ? spread : column.texts.slice(0, ROWS_SAMPLED).filter((text) => !isMissing(text));
  if (sample.length === 0) return undefined;
  if (type !== undefined) return isTime(type) ? (sharedZone(sample) ?? countedTimes(column)) : mixedUnits(column);
  if (reading?.kind === times) return shortYear(sample);
  if (reading?.kind === booleans) return letters(column, sample);
  if (reading !== undefined) return exponents(column) ?? possibleTimes(column, sample);
  return (
    codes(column, sample) ??
    amounts(sample) ??
    rareTimes(sample) ??
    oddCell(column, sample, numbers, options) ??
    oddCell(column, sample, times, options)
  );
}

function shortYear(sample: readonly string[]): Surprise | undefined {
  const text = sample.find((each) => SHORT_YEAR.test(each));
  if (text === undefined) return undefined;
  return { text, remark: `Years of two digits, as in ${describeValue(text)}, are read as 1969 to 2068.` };
}

function sharedZone(sample: readonly string[]): Surprise | undefined {
  for (const text of sample) {
    const zone = /(?<![+-]\d\d:?\d\d) \(?([CIBA]ST)\b/.exec(text)?.[1];
    if (zone !== undefined)
      return { text, remark: `${zone} names more than one zone, and is read as ${SHARED_ZONES[zone]}.` };
  }
  return undefined;
}

function countedTimes(column: ScannedColumn): Surprise | undefined {
  const unit = unitOfColumn(column);
  if (unit === undefined) return undefined;
  const sample = [...column.extremes(), ...column.texts.slice(0, 100_000)];
  const text = sample.find((each) =>
    unit === SERIAL_DAYS ? unitOf(each) === unit : ![undefined, unit, SERIAL_DAYS].includes(unitOf(each)),
  );
  if (text === undefined) return undefined;
  const doubt = unit === SERIAL_DAYS ? '' : `, though ${text} may count ${unitOf(text)!.name}`;
  return { text, remark: `The numbers are read as ${unit.name}${doubt}.` };
}

function mixedUnits({ texts }: ScannedColumn): Surprise | undefined {
  let first = '';
  for (const text of texts) {
    const unit = amountOf(text.trim())?.unit ?? '';
    first ||= unit;
    if (unit !== '' && unit !== first)
      return { text, remark: `The column has both ${first} and ${unit}, and only the numbers are kept.` };
  }
  return undefined;
}

/** R writes T and F for booleans, but they are tickers and grades too. */
function letters({ field: { name } }: ScannedColumn, [text]: readonly string[]): Surprise | undefined {
  if (text.length > 1) return undefined;
  const isDoubtful = namesCodes(name) || namesCategories(name) || /[TF]/.test(text);
  if (!isDoubtful || namesFlags(name)) return undefined;
  return {
    text,
    remark: `${describeValue(text)} is read as a boolean, but may be a code. If it is: ${convertWith('a string')}`,
  };
}

function exponents({ texts, field }: ScannedColumn): Surprise | undefined {
  const rounded = namesCodes(field.name) ? texts.find((text) => /^\d\.\d+E\+\d\d$/.test(text)) : undefined;
  if (rounded !== undefined)
    return {
      text: rounded,
      remark: `${rounded} may be an identifier that a spreadsheet rounded. Its last digits are then lost.`,
    };
  // 1e6 and 250e3 are how people type round numbers.
  if (bareExponent(texts) === undefined) return undefined;
  const text = texts.find((each) => /^\d+e/i.test(each) && !/^(?:\d|\d+0)e\d\d?$/.test(each));
  if (text === undefined) return undefined;
  return {
    text,
    remark: `${describeValue(text)} is read as a number, but may be a code. If it is: ${convertWith('a string')}`,
  };
}

function possibleTimes({ field: { name } }: ScannedColumn, sample: readonly string[]): Surprise | undefined {
  const [text] = sample;
  const doubt = (what: string): Surprise => ({
    text,
    remark: `${text} is read as a number, but may be ${what}. If it is: ${convertWith(/^\d{15,}$/.test(text) ? 'a timestampNs' : 'a timestamp')}`,
  });
  if (namesCodes(name)) return undefined;
  if ((namesTimes(name) || sample.length > 2) && sample.every(isCompactTime)) return doubt('a date without separators');
  if (!namesTimes(name)) return undefined;
  // Spreadsheets count days from 1900, so these are 1982 to 2064. A fraction is the time of day.
  if (/date|day|timestamp|datum/i.test(name) && sample.every((each) => /^[345]\d{4}(?:[.,]\d+)?$/.test(each)))
    return doubt("a spreadsheet's serial date");
  // From 1995 to 2039.
  const isEpoch = (each: string): boolean => /^(?:[89]\d{8}|(?:1\d|2[01])\d{8})(?:\d{3}){0,3}(?:\.\d+)?$/.test(each);
  return sample.every((each) => each === '0' || isEpoch(each)) && isEpoch(text) ? doubt(unitOf(text)!.name) : undefined;
}

function codes({ texts, field }: ScannedColumn, sample: readonly string[]): Surprise | undefined {
  const exponent = bareExponent(texts);
  if (exponent !== undefined && !namesCodes(field.name) && !texts.some((text) => /^0\d/.test(text)))
    return {
      text: exponent,
      remark: `${describeValue(exponent)} is read as text, but may be a number. If it is: ${convertWith('a float64')}`,
    };
  if (!sample.every((text) => IN_BRACKETS.test(text))) return undefined;
  const [text] = sample;
  return {
    text,
    remark: `${describeValue(text)} is read as text, but may be a negative number. If it is: ${convertWith('a float64')}`,
  };
}

function amounts(sample: readonly string[]): Surprise | undefined {
  const isNumber = (text: string): boolean =>
    (numbers.parse(text, '.', true) ?? numbers.parse(text, ',', true)) !== undefined;
  if (!mostly(sample, isNumber)) {
    if (!sample.every((text) => WITH_MEASURE.test(text) && !/[ap]m$/i.test(text))) return undefined;
    return { text: sample[0], remark: `The column is read as text, since ${describeValue(sample[0])} has a unit.` };
  }
  const text = sample.find((each) => amountOf(each) !== undefined);
  if (text === undefined) return undefined;
  const percent = text.includes('%') ? ' 5% is then 0.05.' : '';
  const remedy = `For numbers: ${convertWith('a float64 or a decimal')}${percent}`;
  return { text, remark: `The column is read as text, since ${describeValue(text)} has a unit. ${remedy}` };
}

/** Times that only a schema converts. As text, those of a 24-hour clock sort rightly. */
function rareTimes(sample: readonly string[]): Surprise | undefined {
  const isRare = (text: string): boolean => !/^\d+$/.test(text) && isTimeText(text, true) && !isTimeText(text, false);
  if (!mostly(sample, (text) => isTimeText(text, true) || /\d:\d\d.* [A-Z]{2,5}$/.test(text.slice(0, 60))))
    return undefined;
  const text = sample.find((each) => isRare(each) && (!TIME_OF_DAY.test(each) || /[ap]\.? ?m/i.test(each)));
  if (text !== undefined) {
    const remedy = `For times: ${convertWith('a timestamp')}`;
    return {
      text,
      remark: `The column is read as text, so ${describeValue(text)} will not sort or compare as a time. ${remedy}`,
    };
  }
  const zoned = sample.find(
    (each) => / [A-Z]{2,5}$/.test(each) && !isTimeText(each, true) && isTimeText(each.replace(/ \w+$/, ''), false),
  );
  return zoned === undefined
    ? undefined
    : { text: zoned, remark: `The column is read as text, since the zone of ${describeValue(zoned)} is not known.` };
}

function isTimeText(text: string, isAskedFor: boolean): boolean {
  return (
    /\d/.test(text) && (times.parse(text, 'dmy', isAskedFor) ?? times.parse(text, 'mdy', isAskedFor)) !== undefined
  );
}

function oddCell(
  column: ScannedColumn,
  sample: readonly string[],
  kind: Kind,
  options: CsvOptions,
): Surprise | undefined {
  const { texts, field } = column;
  const { option, choices } = kind.convention!;
  const fits = (text: string): boolean => choices.some((choice) => kind.parse(text, choice, false) !== undefined);
  if (!mostly(sample, fits) || areCodes(kind, texts, field.name)) return undefined;
  const text =
    texts.find((each) => !fits(each) && !isMissing(each)) ??
    texts.at(readingsOf(kind, texts, options[option], false)[0].values.length);
  // Postal codes and the like are meant as text.
  if (text === undefined || /^0\d+$|^\d+(?:\.\d+){3}$/.test(text)) return undefined;
  const remark = `The column is read as text, since ${describeValue(text)} is not like its other ${kind.plural}.`;
  return { text, remark: remark + hintForRow(column, column.rowOf(text)) };
}

/** An odd cell at either end of a column may be in a row that is no part of the table. */
export function hintForRow(column: ScannedColumn, row: number): string {
  const text = column.textAt(row) ?? '';
  if (column.field.index === 0 && /^(?:#|\/\/)/.test(text))
    return ` If the line is a comment: ${settleWith('comment', 'what starts one')}`;
  if (!/\p{L}{2}/u.test(text) || column.size < 2) return '';
  if (row === column.size - 1)
    return ` If the table ends above it: ${settleWith('skipFooter', 'the number of lines to skip')}`;
  return row === 0 ? ` If this line is the header: ${settleWith('skipLines', 'the number of lines above it')}` : '';
}

function mostly(sample: readonly string[], holds: (text: string) => boolean): boolean {
  let failures = 0;
  return sample.every((text) => holds(text) || 2 * ++failures <= sample.length);
}
