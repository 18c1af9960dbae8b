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
import { describeValue } from '@tickframe/values/internal';
import { tableFromIPC } from '@uwdata/flechette';
import { addBatches } from './batch-values.js';
import { withCodecs } from './codecs.js';
import { checkFraming } from './framing.js';

/** These leave integers, times and decimals as they are in the file. */
const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

/** Reads Arrow IPC, in its file form (also called Feather) or its stream form, into a static table. */
export async function readArrow<const S extends Schema = Record<never, never>>(
  input: FileInput,
  options: FileOptions<S> = {},
): Promise<Table<FileRow<S>>> {
  checkReaderOptions(options, 'readArrow');
  const bytes = await allBytes(input, options);
  const { rows: size, usesZstd } = checkFraming(bytes, options);
  const unpackZstd = usesZstd ? await loadZstd(new Workspace()) : undefined;
  const { schema, children } = explain(options, undefined, () =>
    withCodecs(unpackZstd, () => tableFromIPC(bytes, EXACT)),
  );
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
