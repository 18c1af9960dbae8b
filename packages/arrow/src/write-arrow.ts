import { HINTS_KEY, planWrite, type Shape } from '@tickframe/file-io/internal';
import type { Table } from '@tickframe/table';
import { checkOptions, invalidArgument } from '@tickframe/table/internal';
import { checkArguments } from '@tickframe/values/internal';
import * as arrow from '@uwdata/flechette';

export interface WriteArrowOptions {
  /** The IPC file form, which is the default and is also called Feather, or the stream form. */
  readonly format?: 'file' | 'stream';
}

const BATCH_ROWS = 2 ** 16;

/** The table as uncompressed Arrow IPC. */
export function writeArrow<Row extends object>(
  table: Table<Row>,
  options: WriteArrowOptions = {},
): Uint8Array<ArrayBuffer> {
  checkArguments('writeArrow', arguments, 2);
  checkOptions(options, 'writeArrow', ['format']);
  const { format = 'file' } = options;
  if (format !== 'file' && format !== 'stream') throw invalidArgument('format', 'file or stream', format);
  const { columns, hints, batches } = planWrite(table, BATCH_ROWS);
  const fields = columns.map(({ name, shape }) => arrow.field(name, arrowType(shape)));
  const data = fields.map((): arrow.Batch<unknown>[] => []);
  for (const batch of batches) {
    for (const [i, { type }] of fields.entries()) data[i].push(...arrow.columnFromArray(batch[i], type).data);
  }
  const metadata = new Map([[HINTS_KEY, hints]]);
  const schema = { version: arrow.Version.V5, endianness: arrow.Endianness.Little, fields, metadata };
  const children = fields.map(({ type }, i) => new arrow.Column(data[i], type));
  return arrow.tableToIPC(new arrow.Table(schema, children), { format }) as Uint8Array<ArrayBuffer>;
}

function arrowType({ kind, children, precision, scale }: Shape): arrow.DataType {
  const fields = Array.from(children, ([name, child]) => arrow.field(name, arrowType(child)));
  switch (kind) {
    case 'bool':
      return arrow.bool();
    case 'int8':
      return arrow.int8();
    case 'int16':
      return arrow.int16();
    case 'int32':
      return arrow.int32();
    case 'int64':
      return arrow.int64();
    case 'float32':
      return arrow.float32();
    case 'float64':
      return arrow.float64();
    case 'decimal':
      return arrow.decimal128(precision, scale);
    case 'string':
      return arrow.utf8();
    case 'binary':
      return arrow.binary();
    case 'timestamp':
      return arrow.timestamp(arrow.TimeUnit.MILLISECOND, 'UTC');
    case 'timestampNs':
      return arrow.timestamp(arrow.TimeUnit.NANOSECOND, 'UTC');
    case 'list':
      return arrow.list(fields[0]);
    case 'map':
      return arrow.map({ ...fields[0], nullable: false }, fields[1]);
    case 'struct':
      return arrow.struct(fields);
  }
}
