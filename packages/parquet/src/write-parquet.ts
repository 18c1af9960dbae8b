import { concatBytes, HINTS_KEY, planWrite, type Shape } from '@tickframe/file-io/internal';
import type { Table } from '@tickframe/table';
import { checkOptions, invalidArgument } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import { checkArguments, isBytes, isMap } from '@tickframe/values/internal';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';

type SchemaElement = ParquetWriter['schema'][number];

export interface WriteParquetOptions {
  /** The rows in each row group. The default is 131,072. */
  readonly rowGroupSize?: number;
}

/** The table as Parquet, compressed with Snappy. */
export function writeParquet<Row extends object>(
  table: Table<Row>,
  options: WriteParquetOptions = {},
): Uint8Array<ArrayBuffer> {
  checkArguments('writeParquet', arguments, 2);
  return concatBytes([...parquetPieces(table, options)]);
}

/** The bytes of `writeParquet` a row group at a time, for output of any size. */
export function* parquetPieces<Row extends object>(
  table: Table<Row>,
  options: WriteParquetOptions = {},
): Generator<Uint8Array<ArrayBuffer>, void, undefined> {
  checkArguments('parquetPieces', arguments, 2);
  checkOptions(options, 'writeParquet', ['rowGroupSize']);
  const { rowGroupSize = 2 ** 17 } = options;
  if (!Number.isSafeInteger(rowGroupSize) || rowGroupSize < 1) {
    throw invalidArgument('rowGroupSize', 'a whole number from 1 up', rowGroupSize);
  }
  const { columns, hints, batches } = planWrite(table, rowGroupSize);
  if (columns.length === 0) throw new TickframeError('UNSUPPORTED', 'Parquet cannot hold a table with no columns');
  const writer = new ByteWriter();
  const file = new ParquetWriter({
    writer,
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.flatMap(({ name, shape }) => elementsOf(name, shape)),
    ],
    kvMetadata: [{ key: HINTS_KEY, value: hints }],
  });
  const written = (): Uint8Array<ArrayBuffer> => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  for (const batch of batches) {
    const columnData = columns.map(({ name }, i) => ({
      name,
      data: batch[i],
      // The writer's dictionaries take −0 for 0.
      encoding: holds(batch[i], -0) ? ('PLAIN' as const) : undefined,
      // Bounds leave NaN out, so a reader that skips row groups by them, as DuckDB does, would miss those rows.
      statistics: !holds(batch[i], NaN),
    }));
    file.write({ columnData, rowGroupSize });
    yield written();
  }
  file.finish();
  yield written();
}

function elementsOf(name: string, shape: Shape): SchemaElement[] {
  const own = { name, repetition_type: 'OPTIONAL' } as const;
  const { kind, children } = shape;
  if (kind !== 'list' && kind !== 'map' && kind !== 'struct') return [{ ...own, ...leafType(shape, kind) }];
  const fields = [...children].flatMap(([childName, child]) => elementsOf(childName, child));
  if (kind === 'struct') return [{ ...own, num_children: children.size }, ...fields];
  if (kind === 'map') fields[0].repetition_type = 'REQUIRED';
  const type = kind === 'map' ? 'MAP' : 'LIST';
  return [
    { ...own, num_children: 1, converted_type: type, logical_type: { type } },
    { name: kind === 'map' ? 'key_value' : 'list', repetition_type: 'REPEATED', num_children: children.size },
    ...fields,
  ];
}

function leafType(
  { precision, scale }: Shape,
  kind: Exclude<Shape['kind'], 'list' | 'map' | 'struct'>,
): Partial<SchemaElement> {
  switch (kind) {
    case 'bool':
      return { type: 'BOOLEAN' };
    case 'int8':
      return { type: 'INT32', converted_type: 'INT_8' };
    case 'int16':
      return { type: 'INT32', converted_type: 'INT_16' };
    case 'int32':
      return { type: 'INT32' };
    case 'int64':
      return { type: 'INT64' };
    case 'float32':
      return { type: 'FLOAT' };
    case 'float64':
      return { type: 'DOUBLE' };
    case 'decimal':
      return {
        ...(precision <= 18 ? { type: 'INT64' } : { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 }),
        converted_type: 'DECIMAL',
        precision,
        scale,
      };
    case 'string':
      return { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } };
    case 'binary':
      return { type: 'BYTE_ARRAY' };
    case 'timestamp':
    case 'timestampNs':
      return {
        type: 'INT64',
        converted_type: kind === 'timestamp' ? 'TIMESTAMP_MILLIS' : undefined,
        logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: kind === 'timestamp' ? 'MILLIS' : 'NANOS' },
      };
  }
}

function holds(value: unknown, number: number): boolean {
  if (typeof value !== 'object' || value === null || isBytes(value)) return Object.is(value, number);
  const items = Array.isArray(value) ? value : isMap(value) ? [...value] : Object.values(value);
  return items.some((item) => holds(item, number));
}
