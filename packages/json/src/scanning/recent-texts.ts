import { decodeText } from '@tickframe/file-io/internal';

const SLOTS = 2 ** 10;
const MAX_LENGTH = 64;

/** Short texts that were decoded lately. A column repeats few, and a string that is met again needs no decoding or hashing. */
export class RecentTexts {
  private readonly hashes = new Int32Array(SLOTS);
  private readonly texts = new Array<string>(SLOTS).fill('');

  decode(bytes: Uint8Array, start: number, end: number): string {
    if (end - start > MAX_LENGTH) return decodeText(bytes, start, end);
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const slot = (hash ^ (hash >>> 15)) & (SLOTS - 1);
    if (this.hashes[slot] === hash && isAsciiOf(this.texts[slot], bytes, start, end)) return this.texts[slot];
    this.hashes[slot] = hash;
    return (this.texts[slot] = decodeText(bytes, start, end));
  }
}

function isAsciiOf(text: string, bytes: Uint8Array, start: number, end: number): boolean {
  if (text.length !== end - start) return false;
  for (let at = start; at < end; at++) if (bytes[at] >= 0x80 || text.charCodeAt(at - start) !== bytes[at]) return false;
  return true;
}
