import type { SchemaElement, SchemaTree } from 'hyparquet';
import type { Durations } from './durations.js';

/** The nanoseconds in each unit that an annotation can have. */
export const UNITS: Record<string, number> = { SECONDS: 1e9, MILLIS: 1e6, MICROS: 1e3, NANOS: 1 };

/** A column of the file that holds values: a whole flat column, or one field inside a nested one. */
export interface Leaf {
  readonly element: SchemaElement;
  /** What its values mean, such as `UINT_8` or `DURATION_MICROS`. */
  readonly annotation: string;
  /** Its place among the chunks of a row group. */
  readonly index: number;
  /** The definition level of a value that is not null, and the number of lists around it. */
  readonly definition: number;
  readonly repetition: number;
}

/** The leaves of each column. */
export function leavesOf(columns: readonly SchemaTree[], durations: Durations): Leaf[][] {
  let index = 0;
  const visit = ({ element, children }: SchemaTree, definition: number, repetition: number): Leaf[] => {
    if (element.repetition_type !== 'REQUIRED') definition++;
    if (element.repetition_type === 'REPEATED') repetition++;
    if (children.length === 0)
      return [{ element, annotation: annotationOf(element), index: index++, definition, repetition }];
    return children.flatMap((child) => visit(child, definition, repetition));
  };
  return columns.map((column) => withDurations(visit(column, 0, 0), column.element.name, durations));
}

/** A tool that changes a column may keep its old metadata, so that counts only where the leaves still suit it. */
function withDurations(leaves: Leaf[], column: string, { units, timedeltas }: Durations): Leaf[] {
  const own = units.get(column);
  return leaves.map((leaf, i) => {
    const [name, detail] = leaf.annotation.split('_');
    if (name === 'TIME' && timedeltas.has(column)) return { ...leaf, annotation: `DURATION_${detail}` };
    const isCount = leaf.annotation === 'INT64' || leaf.annotation === 'INT_64';
    const unit = isCount && own?.length === leaves.length && Object.keys(UNITS).find((unit) => UNITS[unit] === own[i]);
    return unit ? { ...leaf, annotation: `DURATION_${unit}` } : leaf;
  });
}

/** One name for the three ways in which a file can give a type, in the style of the oldest: `UINT_8`, `TIME_MICROS`. */
function annotationOf({ type, converted_type: converted, logical_type: logical, scale = 0 }: SchemaElement): string {
  if (logical?.type === 'INTEGER') return `${logical.isSigned ? 'INT' : 'UINT'}_${logical.bitWidth}`;
  if (logical?.type === 'TIME' || logical?.type === 'TIMESTAMP') return `${logical.type}_${logical.unit}`;
  if (logical?.type === 'DECIMAL') return `DECIMAL_${logical.scale}`;
  if (converted === 'DECIMAL') return `DECIMAL_${scale}`;
  // Some writers mark an interval with the logical type of nulls.
  if (converted === 'INTERVAL') return converted;
  return logical?.type ?? converted ?? (type?.endsWith('BYTE_ARRAY') ? 'BYTES' : (type ?? 'empty group'));
}
