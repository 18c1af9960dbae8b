import type { Chunk, ChunkBuffer } from '@tickframe/chunk';
import { CodeCache, translate } from '@tickframe/chunk/internal';
import type { ColumnSource } from '@tickframe/column-source';
import { isConstant } from './kernel-column.js';
import { ResultCodes } from './map-text.js';

/** Gives the two branches of a choice between texts the same dictionary, so that the choice is one between codes. */
export class SharedCodes {
  private readonly results = new ResultCodes();
  private readonly caches = [new CodeCache(), new CodeCache()];
  private other = new Int32Array(0);

  constructor(private readonly branches: readonly ColumnSource[]) {}

  /** Takes the first branch where the verdict is 1 and `nulls` is 0. Null if a branch comes as plain text. */
  choose(
    verdicts: Int32Array | null,
    nulls: Uint8Array | null,
    chunks: readonly Chunk[],
    buffer: ChunkBuffer,
  ): Chunk | null {
    if (chunks.some(({ dictionary }, side) => dictionary === null && !isConstant(this.branches[side]))) return null;
    const [{ size }] = chunks;
    const inUse = chunks.reduce((count, { dictionary }) => count + (dictionary?.entries.length ?? 1), 0);
    if (this.results.renews(inUse)) for (const cache of this.caches) cache.clear();
    if (this.other.length < size) this.other = new Int32Array(size);
    const out = buffer.take('int32', size);
    this.recode(0, chunks[0], out.int32);
    this.recode(1, chunks[1], this.other);
    pickCodes(verdicts, nulls, out.int32, this.other, size);
    return this.results.finish(out);
  }

  private recode(side: number, chunk: Chunk, out: Int32Array): void {
    const { dictionary, int32: codes, size } = chunk;
    const codeOf = (text: unknown): number => this.results.dictionary.codeOf(text as string);
    if (dictionary === null) return void out.fill(codeOf(chunk.get(0)), 0, size);
    const cache = this.caches[side];
    const known = cache.entriesFor(dictionary);
    if (translate(codes, known, out, size) >= 0) return;
    for (let i = 0; i < size; i++)
      out[i] = known[codes[i]] < 0 ? cache.remember(codes[i], codeOf(dictionary.entries[codes[i]])) : known[codes[i]];
  }
}

function pickCodes(
  verdicts: Int32Array | null,
  nulls: Uint8Array | null,
  a: Int32Array,
  b: Int32Array,
  size: number,
): void {
  for (let i = 0; i < size; i++) {
    const mask = -((verdicts === null ? 1 : verdicts[i]) & (nulls === null ? 1 : nulls[i] ^ 1)) | 0;
    a[i] = (a[i] & mask) | (b[i] & ~mask);
  }
}
