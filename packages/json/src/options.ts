import type { TextFileOptions } from '@tickframe/file-io';
import type { Schema } from '@tickframe/table';

export interface JsonOptions<S extends Schema = Schema> extends TextFileOptions<S> {
  /** Told when a column became text because it mixes text, numbers or booleans. */
  readonly onWarning?: (message: string) => void;
}
