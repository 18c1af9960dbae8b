import type { TextFileOptions } from '@tickframe/file-io';
import type { Schema } from '@tickframe/table';

export interface JsonOptions<S extends Schema = Schema> extends TextFileOptions<S> {
  /** The key that holds the array of rows, in a file such as `{"count": 2, "data": [...]}`. Other keys are skipped. */
  readonly rowsKey?: string;
  /** Whether 03/04/2024 starts with its day or its month. */
  readonly dateOrder?: 'dmy' | 'mdy';
  /** Told when a column became text because it mixes kinds or its dates are in doubt, and when the only row looks like a wrapper around others. */
  readonly onWarning?: (message: string) => void;
}
