import type { Chunk } from '../chunk.js';
import { grown } from '../grow.js';
import type { Dictionary } from '../lanes.js';
import { TextIds } from './text-ids.js';

/** Counted codes for text. A code that nobody holds keeps its meaning until `sweep`, so previous values stay readable. */
export class TextDictionary implements Dictionary {
  generation = 0;
  readonly entries: readonly (string | null)[];
  readonly table: TextIds;
  /** How many cells hold a code other than null's. */
  uses = 0;
  private counts = new Int32Array(8);
  private readonly unheld: number[] = [];

  constructor(defersTable = false) {
    this.table = new TextIds(defersTable, true);
    this.entries = this.table.values as (string | null)[];
  }

  get hashes(): Int32Array {
    return this.table.hashes;
  }

  /** How many different texts have a code. */
  get size(): number {
    return this.table.ids.size - 1;
  }

  /** The text's code, made if need be. */
  codeOf(text: string | null): number {
    const code = text === null ? 0 : this.table.idOf(text, true);
    this.counts = grown(this.counts, code + 1);
    return code;
  }

  /** Writes the code of each row's text, made if need be. The caller goes on to `hold` them. */
  encode(chunk: Chunk, size: number, codes: Int32Array): void {
    if (chunk.dictionary === this) return codes.set(chunk.int32.subarray(0, size));
    this.table.lookUpChunk(chunk, size, codes, true);
    this.counts = grown(this.counts, this.entries.length);
  }

  /** Counts a cell that changes from one code to another. */
  hold(code: number, replaced: number): void {
    if (code !== 0) {
      this.counts[code]++;
      this.uses++;
    }
    if (replaced !== 0) {
      if (--this.counts[replaced] === 0) this.unheld.push(replaced);
      this.uses--;
    }
  }

  /** Counts cells that held no code before. */
  holdAll(codes: Int32Array, size: number): void {
    const { counts } = this;
    for (let i = 0; i < size; i++) counts[codes[i]]++;
    this.uses += size - counts[0];
    counts[0] = 0;
  }

  /** Frees the codes that no cell holds. */
  sweep(): void {
    if (this.unheld.length === 0) return;
    for (const code of this.unheld) if (this.counts[code] === 0 && this.entries[code] !== null) this.table.delete(code);
    this.unheld.length = 0;
    this.generation = this.table.deletions;
  }
}
