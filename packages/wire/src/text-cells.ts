import type { Chunk } from '@tickframe/chunk';
import type { ColumnData } from '@tickframe/column-source';
import { type ByteReader, type ByteWriter, malformed } from './bytes.js';

const MAX_ENTRIES = 2 ** 16 - 1;

/** The number of distinct texts, those texts and a code for each row; or 0 and the text of each row that is not null. */
export function writeTextCells(out: ByteWriter, chunk: Chunk): void {
  const { size } = chunk;
  const codes = new Uint16Array(size);
  const entries = new Map<string, number>();
  for (let i = 0; i < size && entries.size <= MAX_ENTRIES; i++) {
    const text = chunk.get(i) as string | null;
    if (text === null) continue;
    let code = entries.get(text);
    if (code === undefined) entries.set(text, (code = entries.size + 1));
    codes[i] = code;
  }
  if (entries.size === 0 || entries.size > Math.min(MAX_ENTRIES, size / 2)) {
    out.whole(0);
    for (let i = 0; i < size; i++) if (!chunk.isNull(i)) out.text(chunk.get(i) as string);
    return;
  }
  out.whole(entries.size);
  for (const text of entries.keys()) out.text(text);
  out.raw(entries.size < 256 ? new Uint8Array(codes) : codes);
}

export function readTextCells(input: ByteReader, size: number, nulls: Uint8Array | null): ColumnData {
  const count = input.count();
  if (count === 0) return { values: Array.from({ length: size }, (_, i) => (nulls?.[i] ? null : input.text())), nulls };
  if (count > MAX_ENTRIES) throw malformed('a dictionary is too large');
  const entries = [null, ...Array.from({ length: count }, () => input.text())];
  if (new Set(entries).size < entries.length) throw malformed('a dictionary repeats a text');
  const codes = new Int32Array(count < 256 ? input.raw(size) : new Uint16Array(input.raw(2 * size).slice().buffer));
  for (let i = 0; i < size; i++) {
    if (codes[i] > count || (codes[i] === 0) !== (nulls?.[i] === 1)) throw malformed('a text code is out of place');
  }
  return { values: codes, nulls, entries };
}
