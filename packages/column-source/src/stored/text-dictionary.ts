import { type Chunk, chunkPool, type Dictionary, type WritableChunk } from '@tickframe/chunk';
import { grown } from '@tickframe/chunk/internal';

/** Counted codes for text. A code that nobody holds keeps its meaning until `sweep`, so previous values stay readable. */
export class TextDictionary implements Dictionary {
  generation = 0;
  readonly entries: (string | null)[] = [null];
  /** How many cells hold a code other than null's. */
  uses = 0;
  private counts = new Int32Array(16);
  private readonly codes = new Map<string, number>();
  private readonly free: number[] = [];
  private readonly unheld: number[] = [];

  /** How many different texts have a code. */
  get size(): number {
    return this.codes.size;
  }

  /** The text's code, made if need be. The caller goes on to `hold` it. */
  codeOf(text: string | null): number {
    if (text === null) return 0;
    let code = this.codes.get(text);
    if (code === undefined) {
      code = this.free.pop() ?? this.entries.length;
      this.entries[code] = text;
      this.codes.set(text, code);
      this.counts = grown(this.counts, code + 1);
    }
    return code;
  }

  /** A pooled chunk of the codes of some plain texts. With nothing else in the loop, no lookup waits for the one before it. */
  codesOf({ objects, nulls }: Chunk, start: number, end: number): WritableChunk {
    const out = chunkPool.take('int32', end - start);
    for (let i = start, codes = out.int32; i < end; i++) {
      codes[i - start] = nulls !== null && nulls[i] !== 0 ? 0 : this.codeOf(objects[i] as string | null);
    }
    return out;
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

  /** Writes the codes of plain texts to `cells` from `address` on, where no code is held, and counts them. */
  append(chunk: Chunk, cells: Int32Array, address: number): void {
    const { size } = chunk;
    const borrowed = this.codesOf(chunk, 0, size);
    const { counts } = this;
    const codes = borrowed.int32;
    for (let i = 0; i < size; i++) counts[codes[i]]++;
    this.uses += size - counts[0];
    counts[0] = 0;
    cells.set(codes.subarray(0, size), address);
    chunkPool.give(borrowed);
  }

  /** Frees the codes that no cell holds. */
  sweep(): void {
    if (this.unheld.length === 0) return;
    const { size } = this;
    for (const code of this.unheld) {
      if (this.counts[code] > 0 || this.entries[code] === null) continue;
      this.codes.delete(this.entries[code]);
      this.entries[code] = null;
      this.free.push(code);
    }
    this.unheld.length = 0;
    if (this.size < size) this.generation++;
  }
}
