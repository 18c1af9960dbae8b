import { SHORT_YEAR } from '@tickframe/file-io/internal';
import { describeValue } from '@tickframe/values/internal';
import type { CsvOptions } from '../options.js';
import { isMissing, type Kind } from './kind.js';
import { numbers } from './numbers.js';
import { readingsOf, type TypedReading } from './reading.js';
import type { ScannedColumn } from './scanned-column.js';
import { times } from './times.js';

const ROWS_SAMPLED = 100;
const TOTAL = /^(?:grand )?(?:totals?|sum):?$/i;
const WITH_UNIT = /^[-(]?\p{Sc}\s?-?[\d.,]+\)?$|^-?[\d.,]+(?:\s?[\p{Sc}%]|\s\p{L}{1,3})$/u;
const DATE_NAME = /(?:\b|_)(?:date|day|datetime|timestamp)(?:\b|_)/i;

/** A cell, and what a person might not expect of how it was read. */
export interface Surprise {
  readonly text: string;
  readonly remark: string;
}

/** `reading` is undefined for a column of text. */
export function surpriseOf(
  column: ScannedColumn,
  reading: TypedReading | undefined,
  options: CsvOptions,
): Surprise | undefined {
  const sample = Array.from(
    { length: Math.min(column.size, ROWS_SAMPLED) },
    (_, row) => column.textAt(row) ?? '',
  ).filter((text) => !isMissing(text));
  if (sample.length === 0) return undefined;
  if (reading?.kind === times) return shortYear(sample);
  if (reading?.type === 'int32' || reading?.type === 'float64') return serialDate(column, sample);
  if (reading !== undefined) return undefined;
  return (
    totalsRow(column) ??
    units(sample) ??
    oddCell(column, sample, numbers, options) ??
    oddCell(column, sample, times, options)
  );
}

function shortYear(sample: readonly string[]): Surprise | undefined {
  const text = sample.find((each) => SHORT_YEAR.test(each));
  if (text === undefined) return undefined;
  return { text, remark: `Years of two digits, as in ${describeValue(text)}, are read as 1969 to 2068.` };
}

/** Spreadsheets count days from 1900, so these are 1982 to 2064. A fraction is the time of day. */
function serialDate({ field }: ScannedColumn, sample: readonly string[]): Surprise | undefined {
  const isNamedDate = DATE_NAME.test(field.name.replace(/(?<=[a-z])[A-Z]/g, ' $&'));
  if (!isNamedDate || !sample.every((text) => /^[345]\d{4}(?:[.,]\d+)?$/.test(text))) return undefined;
  return { text: sample[0], remark: `${sample[0]} is read as a number, but may be a spreadsheet's serial date.` };
}

function totalsRow(column: ScannedColumn): Surprise | undefined {
  const text = column.textAt(column.size - 1) ?? '';
  if (!TOTAL.test(text) || column.rowOf(text) < column.size - 1) return undefined;
  return { text, remark: `The last row says ${describeValue(text)}, but is read as data like the others.` };
}

function units(sample: readonly string[]): Surprise | undefined {
  if (!sample.every((text) => WITH_UNIT.test(text))) return undefined;
  return { text: sample[0], remark: `The column is read as text, since ${describeValue(sample[0])} has a unit.` };
}

function oddCell(
  { texts }: ScannedColumn,
  sample: readonly string[],
  kind: Kind,
  options: CsvOptions,
): Surprise | undefined {
  const { option, choices } = kind.convention!;
  const fits = (text: string): boolean => choices.some((choice) => kind.parse(text, choice, false) !== undefined);
  if (2 * sample.filter(fits).length < sample.length) return undefined;
  const text =
    texts.find((each) => !fits(each) && !isMissing(each)) ??
    texts.at(readingsOf(kind, texts, options[option], false)[0].values.length);
  // Postal codes and the like are meant as text.
  if (text === undefined || /^0\d+$/.test(text)) return undefined;
  return {
    text,
    remark: `The column is read as text, since ${describeValue(text)} is not like its other ${kind.plural}.`,
  };
}
