import type { Dictionary } from './lanes.js';

/** Remembers a number for each dictionary code, so that work on text is done once an entry and not once a row. */
export class CodeCache {
  /** What `entriesFor` holds for a code that has no number yet. */
  static readonly UNKNOWN = -1;

  private entries = new Int32Array(0);
  private known: number[] = [];
  private dictionary: Dictionary | null = null;
  private generation = 0;

  /** The numbers by code, forgotten if the dictionary is another one or has reused a code. */
  entriesFor(dictionary: Dictionary): Int32Array {
    if (dictionary !== this.dictionary || dictionary.generation !== this.generation) this.clear();
    this.dictionary = dictionary;
    this.generation = dictionary.generation;
    if (this.entries.length < dictionary.entries.length) {
      const grown = new Int32Array(Math.max(dictionary.entries.length, 2 * this.entries.length)).fill(-1);
      grown.set(this.entries);
      this.entries = grown;
    }
    return this.entries;
  }

  remember(code: number, value: number): number {
    this.known.push(code);
    return (this.entries[code] = value);
  }

  /** Costs what was remembered, not the size of the dictionary. */
  clear(): void {
    for (const code of this.known) this.entries[code] = -1;
    this.known.length = 0;
  }
}
