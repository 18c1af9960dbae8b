import { ChunkBuffer, chunkSize } from '@tickframe/chunk';
import { type ColumnReader, ColumnSource, ReaderSet, UngroupedColumn } from '@tickframe/column-source';
import type { ColumnName, Named, NamedItems, Simplify, Table } from '@tickframe/table';
import { derive, entriesOf, ExpandingNode, NAMES_USAGE, namesOf, type TableNode } from '@tickframe/table/internal';
import { type ColumnType, encodeValue, TickframeError, typeOfValue, type ValueOf } from '@tickframe/values';
import { checkArguments, describeValue, parseTypeSpec } from '@tickframe/values/internal';

type List = Iterable<unknown> & { readonly length?: number };

/** The list columns by name, or each with the type of its elements. */
export type UngroupSpec<Row> = readonly ColumnName<Row>[] | Named<ColumnType, ColumnName<Row>>;

type Element<Cell> = Cell extends readonly (infer Item)[] ? Item : Cell extends null ? never : Cell;
type ListName<Row> = {
  [Name in keyof Row]: NonNullable<Row[Name]> extends readonly unknown[] ? Name : never;
}[keyof Row];

export type UngroupedRow<Row, Spec = readonly ListName<Row>[]> = Simplify<{
  [Name in keyof Row]: Spec extends readonly string[]
    ? Name extends Spec[number]
      ? Element<Row[Name]>
      : Row[Name]
    : Name extends keyof NamedItems<Spec>
      ? ValueOf<NamedItems<Spec>[Name]>
      : Row[Name];
}>;

/** The length that each row's lists share. Reading it checks them, so that bad lists fail the table and not a reader. */
class LengthColumn extends ColumnSource<number> {
  readonly type = 'float64';

  constructor(
    private readonly source: TableNode,
    private readonly lists: readonly (readonly [name: string, declared: ColumnType | null])[],
  ) {
    super();
  }

  reader(): ColumnReader {
    const { lists, source } = this;
    const readers = new ReaderSet(lists.map(([name]) => source.column(name)));
    const buffer = new ChunkBuffer();
    return {
      getChunk: (keys, previous) => {
        const out = buffer.take('float64', keys.size);
        readers.getChunks(keys, previous).forEach((chunk, column) => {
          for (let i = 0; i < keys.size; i++) {
            const length = this.measure((chunk.get(i) ?? []) as List, column, keys.at(i));
            if (column > 0 && length !== out.float64[i])
              throw this.mismatch(column, keys.at(i), out.float64[i], length);
            out.float64[i] = length;
          }
        });
        return out;
      },
      close: () => [readers, buffer].forEach((part) => part.close()),
    };
  }

  private measure(list: List, column: number, key: number): number {
    const [name, declared] = this.lists[column];
    if (declared !== null) {
      const place = `Column ${describeValue(name)}, row ${this.source.rows.find(key)}`;
      for (const element of list) encodeValue(declared, element, place);
    }
    return list.length ?? [...list].length;
  }

  private mismatch(column: number, key: number, firstLength: number, length: number): TickframeError {
    const [first, other] = [0, column].map((at) => describeValue(this.lists[at][0]));
    const found = `in row ${this.source.rows.find(key)} ${first} has ${firstLength} elements and ${other} has ${length}`;
    return new TickframeError('INVALID_VALUE', `ungroup needs lists of one length, but ${found}`);
  }
}

/** A static table's values tell the type. A live table's cannot, as later ones may differ. */
function elementTypeOf(source: TableNode, lists: ColumnSource): ColumnType {
  if (lists.elementType !== undefined || source.changes !== 'none') return lists.elementType ?? 'object';
  const types = new Set<ColumnType>();
  const reader = lists.reader();
  try {
    source.rows.forEachSequence(chunkSize(), (keys) => {
      for (const list of reader.getChunk(keys).toArray() as (List | null)[]) {
        for (const element of list ?? [])
          if (element !== null && element !== undefined) types.add(typeOfValue(element));
      }
    });
  } finally {
    reader.close();
  }
  return types.size > 1 ? 'object' : ([...types][0] ?? 'float64');
}

function listsOf(source: TableNode, spec: unknown): [string, ColumnType | null][] {
  spec ??= [...source.columns].filter(([, { type }]) => type === 'list').map(([name]) => name);
  const lists: [string, ColumnType | null][] =
    typeof spec === 'string' || (Array.isArray(spec) && typeof spec[0] === 'string')
      ? namesOf(spec as string[], 'the columns').map((name) => [name, null])
      : entriesOf(spec as Named<unknown>, 'the columns').map(([name, type]) => [name, parseTypeSpec(type, name).type]);
  for (const [name] of lists) {
    const { type } = source.column(name);
    if (type !== 'list')
      throw new TickframeError('TYPE_MISMATCH', `ungroup needs lists, but ${describeValue(name)} is ${type}`);
  }
  return lists;
}

/**
 * A row for each element of these list columns, or of all of them. The other columns repeat. A row's lists must be of
 * one length, and an empty or null list gives no row.
 */
export function ungroup<Row extends object>(table: Table<Row>): Table<UngroupedRow<Row>>;
export function ungroup<Row extends object, const Spec extends UngroupSpec<Row>>(
  table: Table<Row>,
  columns: Spec | undefined,
): Table<UngroupedRow<Row, Spec>>;
export function ungroup(table: Table, columns?: unknown): Table {
  checkArguments('ungroup', arguments, 2, NAMES_USAGE);
  return derive(table, (source) => {
    const lists = listsOf(source, columns);
    if (lists.length === 0) return source;
    const makers = lists.map(([name, declared]) => {
      const column = source.column(name);
      const type = declared ?? elementTypeOf(source, column);
      return [
        name,
        (keys: ColumnSource, indexes: ColumnSource) => new UngroupedColumn(type, column, keys, indexes),
      ] as const;
    });
    return new ExpandingNode(source, 'ungroup', { counts: new LengthColumn(source, lists), columns: new Map(makers) });
  });
}
