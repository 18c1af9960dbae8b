import { allBytes, fileError, type FileInput, type FileOptions, MAX_NESTING } from '@tickframe/file-io';
import { damaged, explain } from '@tickframe/file-io/internal';
import { TickframeError } from '@tickframe/values';
import { type FileMetaData, parquetMetadata, parquetSchema, type SchemaElement, type SchemaTree } from 'hyparquet';
import { durationsOf } from './durations.js';
import { type Leaf, leavesOf } from './leaves.js';

const MAGIC = 'PAR1';
const ENCRYPTED = 'PARE';
/** The footer's length and the magic. */
const TAIL = 8;

interface Source {
  readonly size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

export interface ParquetFile extends Source {
  readonly metadata: FileMetaData;
  readonly columns: readonly SchemaTree[];
  /** Those of each column. */
  readonly leaves: readonly (readonly Leaf[])[];
}

export async function openParquet(input: FileInput, options: FileOptions): Promise<ParquetFile> {
  const source = (await inPlace(input, options)) ?? sourceOf(await allBytes(input, options));
  const { size } = source;
  const head = textOf(await source.read(0, MAGIC.length));
  if (head === ENCRYPTED) throw fileError('UNSUPPORTED', options, 'The Parquet file is encrypted');
  if (head !== MAGIC) throw fileError('MALFORMED_INPUT', options, 'This is not a Parquet file', 'offset 0');
  const tail = await source.read(Math.max(MAGIC.length, size - TAIL), size);
  const start = explain(options, `offset ${size}`, () => {
    if (textOf(tail.subarray(4)) !== MAGIC) throw damaged('its footer is missing');
    const length = new DataView(tail.buffer, tail.byteOffset).getUint32(0, true);
    if (length > size - TAIL - MAGIC.length) throw damaged('its footer is longer than the file');
    return size - TAIL - length;
  });
  const footer = await source.read(start, size);
  return explain(options, `offset ${start}`, () => {
    const metadata = parquetMetadata(footer, { geoparquet: false });
    checkNesting(metadata.schema);
    const rows = metadata.row_groups.reduce((sum, group) => sum + group.num_rows, 0n);
    // Old versions of parquet-rs left the total at 0.
    if (rows !== metadata.num_rows && metadata.num_rows !== 0n)
      throw damaged(`its row groups have ${rows} of its ${metadata.num_rows} rows`);
    const columns = parquetSchema(metadata).children;
    return { ...source, metadata, columns, leaves: leavesOf(columns, durationsOf(metadata.key_value_metadata)) };
  });
}

/** Bytes and Blobs are read where they are, a range at a time, unless they need unpacking first. */
async function inPlace(input: FileInput, { onProgress }: FileOptions): Promise<Source | undefined> {
  let source: Source;
  if (input instanceof Blob) {
    source = {
      size: input.size,
      read: async (start, end) => new Uint8Array(await input.slice(start, end).arrayBuffer()),
    };
  } else if (ArrayBuffer.isView(input)) {
    source = sourceOf(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  } else if (input instanceof ArrayBuffer) {
    source = sourceOf(new Uint8Array(input));
  } else {
    return undefined;
  }
  if (textOf(await source.read(0, MAGIC.length)) !== MAGIC) return undefined;
  let taken = 0;
  return {
    size: source.size,
    async read(start, end) {
      const bytes = await source.read(start, end);
      onProgress?.((taken = Math.min(source.size, taken + bytes.length)));
      return bytes;
    },
  };
}

function sourceOf(bytes: Uint8Array): Source {
  return { size: bytes.length, read: async (start, end) => bytes.subarray(start, end) };
}

function textOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes);
}

/** A list or a map takes two levels of the schema, and its repeated one is not counted. */
function checkNesting(schema: readonly SchemaElement[]): void {
  const open: { left: number; depth: number }[] = [];
  for (const { num_children: children, repetition_type: repetition } of schema) {
    while (open.at(-1)?.left === 0) open.pop();
    const parent = open.at(-1);
    if (parent !== undefined) parent.left--;
    if (!children) continue;
    const depth = parent === undefined ? 0 : parent.depth + (repetition === 'REPEATED' ? 0 : 1);
    if (depth > MAX_NESTING || open.length > 2 * MAX_NESTING) {
      throw new TickframeError('LIMIT_EXCEEDED', `Types are nested more than ${MAX_NESTING} deep`);
    }
    open.push({ left: children, depth });
  }
}
