import type { ColumnType } from '@tickframe/values';
import { LABEL_NAMES } from '../json-rows.js';
import { OPEN_LIST } from '../scanning/scanner.js';
import type { Container } from '../scanning/walker.js';
import { columnName } from './array-rows.js';
import { FrameMembers } from './frames.js';
import type { Reading } from './reading.js';
import type { RowLists } from './row-lists.js';

interface TableSchema {
  readonly fields?: readonly ({ readonly name?: unknown; readonly type?: unknown } | null)[];
  readonly primaryKey?: unknown;
}

const DECLARED_TYPES = /* @__PURE__ */ new Map<unknown, ColumnType>([
  ['integer', 'int32'],
  ['number', 'float64'],
  ['boolean', 'bool'],
  ['datetime', 'timestamp'],
]);

/** `{"schema": {"fields": [{"name": "Sym", "type": "string"}]}, "data": [{"Sym": "A"}]}`. */
export class TableFrame implements Container {
  private readonly members: FrameMembers;

  constructor(
    private readonly reading: Reading,
    private readonly lists: RowLists,
  ) {
    this.members = new FrameMembers(reading);
  }

  item(byte: number, _position: number, key: string): void {
    const { scanner, walker } = this.reading;
    if (key !== 'schema' && key !== 'data') return this.members.skipOther();
    if (key === 'schema') this.declare(scanner.cell(key) as TableSchema | null);
    else if (byte === OPEN_LIST) walker.enter(this.lists);
    else throw scanner.unexpected('an array of rows under "data"');
    this.members.add(key);
  }

  end(): void {
    this.members.checkHas('schema');
    this.members.checkHas('data');
    this.lists.arrays.end();
  }

  private declare(schema: TableSchema | null): void {
    const { rows, scanner } = this.reading;
    const fields: TableSchema['fields'] = Array.isArray(schema?.fields) ? schema.fields : undefined;
    if (fields === undefined || fields.some((field) => field?.name === undefined)) {
      throw scanner.error('MALFORMED_INPUT', '"schema" must have a list of "fields", each with a "name"');
    }
    const names = fields.map(columnName);
    this.lists.arrays.setNames(names);
    for (const [i, name] of names.entries()) {
      const type = DECLARED_TYPES.get(fields[i]!.type);
      if (type !== undefined) rows.typing.fallbacks.set(name, type);
    }
    const key = [schema!.primaryKey].flat();
    const label = LABEL_NAMES.find((name) => key.length === 1 && key[0] === name && names.includes(name));
    if (label !== undefined) rows.labelColumn = rows.columnNamed(label);
  }
}
