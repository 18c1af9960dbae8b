import type { Chunk } from '../chunk.js';
import type { ChunkTag } from '../lanes.js';
import { isList } from './differences.js';

export interface HashOptions {
  /** Mix into the hashes that are there, to hash several columns as one key. */
  readonly combine?: boolean;
  /** The items are iterables, which are hashed by their elements. */
  readonly lists?: boolean;
}

const NULL_HASH = 0x3c6ef372;
const NAN_HIGH_WORD = 0x7ff80000;
const identities = /* @__PURE__ */ new WeakMap<object, number>();
let identityCount = 0;

/** Writes a 32-bit hash for each row. Rows that `flagEqual` finds equal get the same one, as text does coded or not. */
export function hashRows(chunk: Chunk<ChunkTag>, hashes: Int32Array, options: HashOptions = {}): void {
  const { size, nulls, lane, dictionary } = chunk;
  const { combine = false, lists = false } = options;
  if (!combine) hashes.fill(0, 0, size);
  if (dictionary !== null && dictionary.entries.length <= size) {
    const byCode = dictionary.entries.map((text) => hashItem(text, false));
    for (let i = 0, codes = chunk.int32; i < size; i++) hashes[i] = mix(hashes[i], byCode[codes[i]]);
  } else if (dictionary !== null || lane === 'object') {
    for (let i = 0; i < size; i++) hashes[i] = mix(hashes[i], hashItem(chunk.get(i), lists));
  } else if (lane === 'int32') {
    for (let i = 0, { int32 } = chunk; i < size; i++) hashes[i] = mix(hashes[i], nulls?.[i] ? NULL_HASH : int32[i]);
  } else {
    const { halves } = chunk;
    const doubles = lane === 'float64' ? chunk.float64 : null;
    for (let i = 0; i < size; i++) {
      let hash = mix(halves[2 * i + 1], halves[2 * i]);
      // Zero and NaN each have more than one bit pattern.
      if (doubles !== null && !(Math.abs(doubles[i]) > 0)) hash = doubles[i] === 0 ? 0 : NAN_HIGH_WORD;
      hashes[i] = mix(hashes[i], nulls?.[i] ? NULL_HASH : hash);
    }
  }
}

function mix(hash: number, word: number): number {
  let bits = (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + word + 1) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function hashItem(item: unknown, byContent: boolean): number {
  if (item === null) return NULL_HASH;
  if (typeof item !== 'object' && typeof item !== 'function') return hashText(String(item));
  if (byContent && item instanceof Date) return hashItem(item.getTime(), false);
  if (byContent && isList(item)) {
    let hash = 0;
    for (const element of item) hash = mix(hash, hashItem(element, true));
    return hash;
  }
  if (!identities.has(item)) identities.set(item, ++identityCount | 0);
  return identities.get(item)!;
}

/** FNV-1a over UTF-16 code units. */
function hashText(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
