// What the page and its worker say to each other. Rows never travel this way: `@tickframe/remote` carries them.
import type { ColumnInfo, CsvOptions } from 'tickframe';

export type FeedName = 'market' | 'flights';
export type Format = 'csv' | 'json' | 'arrow' | 'parquet';
export type Operation = 'sum' | 'avg' | 'min' | 'max' | 'median' | 'std' | 'countDistinct';

export interface Summary {
  readonly groups: readonly string[];
  readonly aggregates: readonly { readonly operation: Operation; readonly column: string }[];
}

/** The row of the table `stats`. The rate and the time are null until they have been measured. */
export interface FeedStats {
  readonly rowsPerSecond: number | null;
  readonly cycleMillis: number | null;
  readonly rowsFed: number;
  readonly isFinished: boolean;
}

/** A row of the table `slowest`: the time that all the tables of one verb take in a cycle. */
export interface VerbTime {
  readonly Verb: string;
  readonly Millis: number;
}

/** The options that settle a file which can be read in more than one way. */
export type ReadingChoices = Pick<CsvOptions, 'dateOrder' | 'decimalMark' | 'delimiter' | 'encoding' | 'header'>;

export interface FileInfo {
  readonly name: string;
  readonly warnings: readonly string[];
  readonly columns: readonly ColumnInfo[];
  readonly firstSummary: Summary;
}

export interface Commands {
  /** Serves each of the feed's queries under its name, and `stats` and `slowest`. */
  openFeed(name: FeedName): Promise<void>;
  /** 0 pauses. */
  setRate(rowsPerSecond: number): void;
  /** Serves its rows as `file`. */
  openFile(file: File, choices: ReadingChoices): Promise<FileInfo>;
  /** Serves a rollup of the open file as `summary`. */
  summarize(summary: Summary): void;
  exportSummary(summary: Summary, filter: string, format: Format): Promise<Blob>;
}

export interface Request {
  readonly id: number;
  readonly command: keyof Commands;
  readonly args: readonly unknown[];
}

export interface Reply {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
}
