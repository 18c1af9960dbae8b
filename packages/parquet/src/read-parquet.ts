import {
  fieldsOfFile,
  fileError,
  type FileInput,
  type FileOptions,
  type FileRow,
  tableOfFile,
} from '@tickframe/file-io';
import {
  checkReaderOptions,
  ColumnAssembler,
  columnOfFile,
  damaged,
  explain,
  HINTS_KEY,
  parseHints,
} from '@tickframe/file-io/internal';
import type { Schema, Table } from '@tickframe/table';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import type { RowGroup } from 'hyparquet';
import { decompressorOf } from './codecs.js';
import { LeafReader, PageMemory } from './leaf-reader.js';
import { nestedValues } from './nesting.js';
import { openParquet, type ParquetFile } from './parquet-file.js';

const MAX_VALUES = 2 ** 31 - 1;

/** Reads Parquet into a static table. Of a Blob, only the columns that are wanted are fetched, a part at a time. */
export async function readParquet<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: FileOptions<S> = {},
): Promise<Table<FileRow<S>>> {
  checkArguments('readParquet', arguments, 2);
  checkReaderOptions(options, 'readParquet');
  const file = await openParquet(input, options);
  return readGroups(file, file.metadata.row_groups, options, new PageMemory());
}

/**
 * Reads Parquet as a table for each row group, or as one empty table when there is none. Where a column's type depends on
 * its values, as with times finer than a millisecond, it may differ between tables unless `schema` gives it.
 */
export async function* readParquetBatches<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: FileOptions<S> = {},
): AsyncGenerator<Table<FileRow<S>>, void, undefined> {
  checkArguments('readParquetBatches', arguments, 2);
  checkReaderOptions(options, 'readParquetBatches');
  const file = await openParquet(input, options);
  const memory = new PageMemory();
  if (file.metadata.row_groups.length === 0) yield readGroups<FileRow<S>>(file, [], options, memory);
  for (const group of file.metadata.row_groups) yield readGroups<FileRow<S>>(file, [group], options, memory);
}

async function readGroups<Row extends object>(
  file: ParquetFile,
  groups: readonly RowGroup[],
  options: FileOptions,
  memory: PageMemory,
): Promise<Table<Row>> {
  const size = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  const hints = parseHints(file.metadata.key_value_metadata?.find(({ key }) => key === HINTS_KEY)?.value);
  const names = file.columns.map(({ element }) => element.name ?? '');
  const fields = fieldsOfFile(names, options);
  const columns = [];
  for (const field of fields) {
    const place = `column ${describeValue(field.name)}`;
    const tree = file.columns[field.index];
    const isFlat = tree.children.length === 0 && tree.element.repetition_type !== 'REPEATED';
    const readers: LeafReader[] = [];
    for (const leaf of file.leaves[field.index]) {
      const chunks = explain(options, place, () => groups.map((group) => chunkOf(file, group, leaf.index, isFlat)));
      const count = chunks.reduce((sum, chunk) => sum + chunk.count, 0);
      if (count > MAX_VALUES) throw fileError('LIMIT_EXCEEDED', options, `There are over ${MAX_VALUES} values`, place);
      const assembler = new ColumnAssembler(count, isFlat ? field.type : undefined, hints.get(field.name));
      const reader = explain(options, place, () => new LeafReader(leaf, assembler, isFlat ? 0 : count, memory));
      for (const { start, end, codec, count } of chunks) {
        const [bytes, decompress] = await Promise.all([file.read(start, end), decompressorOf(codec, memory.workspace)]);
        explain(options, `${place}, offset ${start}`, () => reader.readChunk(bytes, count, decompress));
      }
      readers.push(reader);
    }
    columns.push(
      explain(options, place, () => {
        if (isFlat) return columnOfFile(readers[0].assembler.finish(), field);
        const assembler = new ColumnAssembler(size, field.type);
        assembler.add(nestedValues(tree, readers, size));
        return columnOfFile(assembler.finish(), field);
      }),
    );
  }
  return tableOfFile(size, fields, columns);
}

/** Where a row group keeps the values of one leaf. */
function chunkOf(file: ParquetFile, { columns, num_rows: rows }: RowGroup, index: number, isFlat: boolean) {
  const chunk = columns[index]?.meta_data;
  if (chunk === undefined || columns[index].file_path) throw damaged('its values are not in this file');
  const { codec, num_values: count, data_page_offset: data, dictionary_page_offset: dictionary } = chunk;
  const start = Number(dictionary && (dictionary < data || !data) ? dictionary : data);
  const end = start + Number(chunk.total_compressed_size);
  if (!(start >= 0 && start <= end && end <= file.size))
    throw damaged(`its values at offset ${start} run past the end`);
  if (rows < 0n || (isFlat ? count !== rows : !(count >= rows)))
    throw damaged(`it has ${count} values for ${rows} rows`);
  return { start, end, codec, count: Number(count) };
}
