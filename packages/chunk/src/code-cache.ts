import { grown } from './grow.js';
import type { Dictionary } from './lanes.js';

/** Remembers a number for each dictionary code, so that work on text is done once an entry and not once a row. */
export class CodeCache {
  /** What `entriesFor` holds for a code that has no number yet. That leaves −1 to mean "none". */
  static readonly UNKNOWN = -2;

  private entries = new Int32Array(0);
  /** The first `knownCount` items are the codes that have a number. */
  private known = new Int32Array(0);
  private knownCount = 0;
  private isFilled = false;
  private dictionary: Dictionary | null = null;
  private generation = 0;

  get isEmpty(): boolean {
    return this.knownCount === 0 && !this.isFilled;
  }

  /** The numbers by code, forgotten if the dictionary is another one or has reused a code. */
  entriesFor(dictionary: Dictionary): Int32Array {
    if (dictionary !== this.dictionary || dictionary.generation !== this.generation) this.clear();
    this.dictionary = dictionary;
    this.generation = dictionary.generation;
    this.entries = grown(this.entries, dictionary.entries.length, CodeCache.UNKNOWN);
    return this.entries;
  }

  remember(code: number, value: number): number {
    if (this.entries[code] === CodeCache.UNKNOWN)
      (this.known = grown(this.known, this.knownCount + 1))[this.knownCount++] = code;
    return (this.entries[code] = value);
  }

  /** Remembers `values[row]` for `codes[row]`, for the first `count` of `rows`. */
  rememberAll(codes: Int32Array, values: Int32Array, rows: Int32Array, count: number): void {
    const known = (this.known = grown(this.known, this.knownCount + count + 1));
    this.knownCount = store(this.entries, known, this.knownCount, codes, values, rows, count);
  }

  /** Remembers a number for each code from 0 up. */
  rememberEvery(values: Int32Array): void {
    this.entries.set(values);
    this.isFilled = true;
  }

  /** Costs what was remembered, not the size of the dictionary. */
  clear(): void {
    if (this.isFilled) this.entries.fill(CodeCache.UNKNOWN);
    this.isFilled = false;
    while (this.knownCount > 0) this.entries[this.known[--this.knownCount]] = CodeCache.UNKNOWN;
  }
}

function store(
  entries: Int32Array,
  known: Int32Array,
  knownCount: number,
  codes: Int32Array,
  values: Int32Array,
  rows: Int32Array,
  count: number,
): number {
  for (let i = 0, unknown = CodeCache.UNKNOWN; i < count; i++) {
    const code = (known[knownCount] = codes[rows[i]]);
    knownCount += +(entries[code] === unknown);
    entries[code] = values[rows[i]];
  }
  return knownCount;
}
