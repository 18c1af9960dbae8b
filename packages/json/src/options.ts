import type { TextFileOptions } from '@tickframe/file-io';
import { checkReaderOptions } from '@tickframe/file-io/internal';
import type { Schema } from '@tickframe/table';
import { invalidArgument } from '@tickframe/table/internal';

export interface JsonOptions<S extends Schema = Schema> extends TextFileOptions<S> {
  /**
   * Where the rows are, in a file such as `{"count": 2, "data": [...]}`: a key, a path such as `'data.items'`, or a list of
   * keys and positions in arrays. Everything else in the file is skipped.
   */
  readonly rowsKey?: string | readonly (string | number)[];
  /** How the table is laid out, by the names that pandas has for it. `columns` also reads an object of arrays. */
  readonly orient?: 'records' | 'values' | 'columns' | 'index' | 'split' | 'table';
  /** Whether the first row holds the names of the columns, when rows are arrays. */
  readonly header?: boolean;
  /** Whether 03/04/2024 starts with its day or its month. */
  readonly dateOrder?: 'dmy' | 'mdy';
  /** Told of what is read but may surprise, such as a layout that is in doubt or a value that made a column text. */
  readonly onWarning?: (message: string) => void;
}

export type Orient = NonNullable<JsonOptions['orient']>;

const ORIENTS: readonly Orient[] = ['records', 'values', 'columns', 'index', 'split', 'table'];

export function checkJsonOptions(options: JsonOptions, reader: string): void {
  checkReaderOptions(options, reader);
  const { rowsKey, orient, header, dateOrder } = options;
  const isStep = (step: unknown): boolean => typeof step === 'string' || (Number.isInteger(step) && Number(step) >= 0);
  const isPath = Array.isArray(rowsKey) ? rowsKey.length > 0 && rowsKey.every(isStep) : typeof rowsKey === 'string';
  if (rowsKey !== undefined && !isPath) throw invalidArgument('rowsKey', 'a key, a path or a list of keys', rowsKey);
  if (![undefined, ...ORIENTS].includes(orient))
    throw invalidArgument('orient', `one of ${ORIENTS.join(', ')}`, orient);
  if (![undefined, true, false].includes(header)) throw invalidArgument('header', 'true or false', header);
  if (![undefined, 'dmy', 'mdy'].includes(dateOrder)) throw invalidArgument('dateOrder', 'dmy or mdy', dateOrder);
}
