import { bytesOf, type FileInput, peek, type Pieces } from './bytes.js';
import type { FileOptions } from './options.js';
import { isPartOfSignature, signatureOf } from './signatures.js';

const MAX_HEAD_BYTES = 4096;
const JSON_START = /^(?:\[\s*)?\{\s*["}]|^\[\s*\]\s*$/;
const PART_OF_JSON_START = /^(?:\[\s*)?(?:\{\s*)?$|^\[\s*\]\s*$/;

/**
 * The format that the input's first bytes show, and all of its bytes again, with gzip undone. It waits for no more than it
 * needs, so it suits a stream that stays open. `onProgress` is called from here, and need not be passed on.
 */
export async function detectFormat(
  input: FileInput,
  options: FileOptions,
): Promise<[format: 'csv' | 'json' | 'arrow' | 'parquet', bytes: Pieces]> {
  const isEnough = (head: Uint8Array): boolean =>
    head.length >= MAX_HEAD_BYTES || !(isPartOfSignature(head) || PART_OF_JSON_START.test(asciiOf(head)));
  const [head, bytes] = await peek(bytesOf(input, options), isEnough);
  return [signatureOf(head)?.format ?? (JSON_START.test(asciiOf(head)) ? 'json' : 'csv'), bytes];
}

/** Without byte-order marks and zeros, ASCII reads the same in UTF-8 and UTF-16. */
function asciiOf(head: Uint8Array): string {
  const text = String.fromCharCode(...head.subarray(0, MAX_HEAD_BYTES).filter((byte) => byte !== 0));
  return text.replace(/^[\s\xef\xbb\xbf\xfe\xff]+/, '');
}
