import { bytesOf, type FileInput, peek, type Pieces } from './bytes.js';
import type { FileOptions } from './options.js';
import { isPartOfSignature, signatureOf } from './signatures.js';

const MAX_HEAD_BYTES = 4096;
/** An object, an array of objects or of arrays, or an empty array. */
const JSON_START =
  /^(?:\[\s*)?\{\s*["}]|^\[\s*\]\s*$|^\[\s*\[\s*(?:["[\]{]|(?:-?\d[\d.e+-]*|null|true|false|NaN)\s*[,\]])/i;
const PART_OF_JSON_START = /^(?:\[\s*)?(?:\{\s*)?$|^\[\s*\]\s*$|^\[\s*\[\s*(?:[\w.+-]+\s*)?$|^\[[^\r\n]*$/;

/**
 * The format that the input's first bytes show, and all of its bytes again, with gzip undone. It waits for no more than it
 * needs, so it suits a stream that stays open. `onProgress` is called from here, and need not be passed on.
 */
export async function detectFormat(
  input: FileInput,
  options: FileOptions,
): Promise<[format: 'csv' | 'json' | 'arrow' | 'parquet', bytes: Pieces]> {
  const isEnough = (head: Uint8Array): boolean =>
    head.length >= MAX_HEAD_BYTES || !(isPartOfSignature(head) || mayBecomeJson(asciiOf(head)));
  const [head, bytes] = await peek(bytesOf(input, options), isEnough);
  return [signatureOf(head)?.format ?? (isJson(asciiOf(head), head.length >= MAX_HEAD_BYTES) ? 'json' : 'csv'), bytes];
}

function mayBecomeJson(text: string): boolean {
  return PART_OF_JSON_START.test(text) && (!JSON_START.test(text) || /^\[\s*\]/.test(text));
}

/** A line that is an array must be one to its end, since a header of CSV may start with a bracket too: `[0,10),[10,20)`. */
function isJson(text: string, isCut: boolean): boolean {
  if (JSON_START.test(text)) return true;
  const [line, next] = text.split(/[\r\n]/, 2);
  if (!line.startsWith('[')) return false;
  if (isCut && next === undefined) return line.startsWith('["');
  try {
    return (JSON.parse(line) as unknown[]).length > 1;
  } catch {
    return false;
  }
}

/** Without byte-order marks and zeros, ASCII reads the same in UTF-8 and UTF-16. */
function asciiOf(head: Uint8Array): string {
  const text = String.fromCharCode(...head.subarray(0, MAX_HEAD_BYTES).filter((byte) => byte !== 0));
  return text.replace(/^[\s\xef\xbb\xbf\xfe\xff]+/, '');
}
