import {
  allBytes,
  fieldsOfFile,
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
  loadZstd,
  parseHints,
  Workspace,
} from '@tickframe/file-io/internal';
import type { Schema, Table } from '@tickframe/table';
import { checkArguments, describeValue } from '@tickframe/values/internal';
import { addBatches } from './batch-values.js';
import { decodeBatches } from './decode-batches.js';
import { checkFraming } from './framing.js';

/** Reads Arrow IPC, in its file form (also called Feather) or its stream form, into a static table. */
export async function readArrow<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: FileOptions<S> = {},
): Promise<Table<FileRow<S>>> {
  checkArguments('readArrow', arguments, 2);
  checkReaderOptions(options, 'readArrow');
  const bytes = await allBytes(input, options);
  const { rows: size, usesZstd } = checkFraming(bytes, options);
  const unpackZstd = usesZstd ? await loadZstd(new Workspace()) : undefined;
  const { schema, children } = explain(options, undefined, () => decodeBatches(bytes, unpackZstd));
  const hints = parseHints(schema.metadata?.get(HINTS_KEY));
  const names = schema.fields.map(({ name }) => name ?? '');
  const fields = fieldsOfFile(names, options);
  const columns = fields.map((field) =>
    explain(options, `column ${describeValue(field.name)}`, () => {
      const { type, data, length } = children[field.index];
      if (length !== size) throw damaged(`it has ${length} values for ${size} rows`);
      const hint = hints.get(field.name);
      return columnOfFile(addBatches(new ColumnAssembler(size, field.type, hint), type, data, hint), field);
    }),
  );
  return tableOfFile(size, fields, columns);
}
