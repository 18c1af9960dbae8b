// Parquet has no type for durations. Writers store plain counts or times of day, and say what they are in the metadata.

import { MAX_NESTING } from '@tickframe/file-io';
import { ARROW_UNITS, FlatTable } from '@tickframe/file-io/internal';
import type { KeyValue } from 'hyparquet';

/** The places of fields, and the numbers of types, in Arrow's Message.fbs and Schema.fbs. */
const Message = { Header: 2 };
const Schema = { Fields: 1 };
const Field = { Name: 0, TypeId: 2, Type: 3, Children: 5 };
const DURATION = 18;
const DEFAULT_UNIT = 1;

/** What the metadata says of durations, by the name of the column. */
export interface Durations {
  /** From pyarrow, Polars and others built on Arrow: for each leaf, the nanoseconds in its unit if it is a duration. */
  readonly units: ReadonlyMap<string, readonly (number | undefined)[]>;
  /** From pandas. With fastparquet, it writes these columns as times of day. */
  readonly timedeltas: ReadonlySet<string>;
}

export function durationsOf(metadata: readonly KeyValue[] = []): Durations {
  // Metadata that is missing or in another form is passed over, as readers that do not know these keys do.
  const parsed = <T>(name: string, parse: (text: string) => T[]): T[] => {
    try {
      const text = metadata.find(({ key }) => key === name)?.value;
      return text ? parse(text) : [];
    } catch {
      return [];
    }
  };
  return { units: new Map(parsed('ARROW:schema', arrowUnits)), timedeltas: new Set(parsed('pandas', timedeltaNames)) };
}

function arrowUnits(base64: string): [string, (number | undefined)[]][] {
  const view = new DataView(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer);
  // The message follows its length, and since 2019 four bytes of ones before that.
  const start = view.getInt32(0, true) === -1 ? 8 : 4;
  const schema = FlatTable.root(view, start, view.byteLength - start).table(Message.Header);
  // Fields that share their children or names could make a short schema endless.
  let room = view.byteLength;
  const unitsOf = (field: FlatTable, depth: number): (number | undefined)[] => {
    if ((room -= 4) < 0 || depth > 2 * MAX_NESTING) throw new RangeError('The schema has no end');
    const children = field.tables(Field.Children);
    if (children.length > 0) return children.flatMap((child) => unitsOf(child, depth + 1));
    if (field.byte(Field.TypeId) !== DURATION) return [undefined];
    const type = field.table(Field.Type);
    return [ARROW_UNITS[type.has(0) ? type.int16(0) : DEFAULT_UNIT]];
  };
  return schema.tables(Schema.Fields).map((field) => {
    const name = field.text(Field.Name);
    room -= name.length;
    return [name, unitsOf(field, 0)];
  });
}

function timedeltaNames(json: string): string[] {
  const { columns } = JSON.parse(json) as { columns: { name: string; field_name?: string; numpy_type?: string }[] };
  return columns
    .filter(({ numpy_type: type }) => type?.startsWith('timedelta64'))
    .map((column) => column.field_name ?? column.name);
}
