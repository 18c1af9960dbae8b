import { describeValue } from '@tickframe/values/internal';
import { bytesOf, concatBytes, type FileInput, peek, type Pieces } from './bytes.js';
import { fileError, settleWith } from './errors.js';
import type { TextFileOptions } from './options.js';
import { isPartOfSignature, signatureOf } from './signatures.js';
import { asciiEnd, isCutSequence, utf8End } from './utf8.js';

/** Turns each piece into UTF-8, and is called once more with nothing at the end. */
type Transcoder = (piece?: Uint8Array) => Uint8Array;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);
const SETTLE = /* @__PURE__ */ settleWith('encoding', "the file's encoding, such as windows-1252 or shift_jis");
/** What other encodings look like when read as Windows-1252: unused bytes, UTF-8 pairs, and words of accents alone. */
const NOT_WESTERN = /[\x80-\x9f]|[ÂÃ][\xa0-\xbf]|â€|[\xa1-\uffff]{5}/;

/**
 * The input as valid UTF-8 in whole characters, with no gzip and no byte-order mark. Unmarked input is UTF-16 when it starts
 * like it, and otherwise its first character beyond ASCII decides between UTF-8 and Windows-1252.
 */
export async function* utf8Of(input: FileInput, options: TextFileOptions = {}): Pieces {
  const [head, pieces] = await peek(bytesOf(input, options), (bytes) => bytes.length >= 2 && !isPartOfSignature(bytes));
  await refuseBinary(head, pieces, options);
  const transcode = transcoderFor(typeof input === 'string' ? 'utf-8' : (markOf(head) ?? options.encoding), options);
  let isFirst = true;
  for await (const piece of pieces) {
    let text = transcode(piece);
    if (text.length === 0) continue;
    while (isFirst && text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf) text = text.subarray(3);
    if (text.length === 0) continue;
    isFirst = false;
    yield text;
  }
  const rest = transcode();
  if (rest.length > 0) yield rest;
}

async function refuseBinary(head: Uint8Array, pieces: Pieces, options: TextFileOptions): Promise<void> {
  const signature = signatureOf(head);
  if (signature === undefined) return;
  // A generator that has not started would not close its source.
  await pieces.next();
  await pieces.return();
  const { kind, format, remedy = `Read it as ${format} (--input-format ${format}).` } = signature;
  throw fileError('UNSUPPORTED', options, `This is ${kind}, not plain text. ${remedy}`);
}

function markOf([first, second]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : undefined;
}

function transcoderFor(encoding: string | undefined, options: TextFileOptions): Transcoder {
  if (encoding === undefined) return checkingUtf8(options, true);
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw fileError('INVALID_ARGUMENT', {}, `${describeValue(encoding)} is not a known encoding. ${SETTLE}`);
  }
  return decoder.encoding === 'utf-8' ? checkingUtf8(options, false) : decoding(decoder, options);
}

function decoding(decoder: TextDecoder, options: TextFileOptions, check?: (text: string) => void): Transcoder {
  const encoder = new TextEncoder();
  let offset = 0;
  return (piece) => {
    let text: string;
    try {
      text = decoder.decode(piece, { stream: piece !== undefined });
    } catch {
      const problem = piece ? `is not valid ${decoder.encoding}. ${SETTLE}` : 'ends in the middle of a character';
      throw fileError('MALFORMED_INPUT', options, `The text ${problem}`, `after offset ${offset}`);
    }
    offset += piece?.length ?? 0;
    check?.(text);
    return encoder.encode(text);
  };
}

/** `fault` is the offset of the first byte that is not UTF-8, which may be a stray one in a file that otherwise is. */
function guessingWestern(options: TextFileOptions, offset: number, fault: number): Transcoder {
  let before = '';
  return decoding(new TextDecoder('windows-1252'), options, (text) => {
    const odd = NOT_WESTERN.exec(before + text);
    if (odd !== null) {
      const problem = `The byte at offset ${fault} is not UTF-8, and as Windows-1252 the text would read ${describeValue(odd[0])}. ${SETTLE}`;
      throw fileError('AMBIGUOUS_INPUT', options, problem, `offset ${offset + odd.index - before.length}`);
    }
    offset += text.length;
    before = (before + text).slice(-4);
  });
}

function checkingUtf8(options: TextFileOptions, mayBeWestern: boolean): Transcoder {
  let western: Transcoder | undefined;
  let held = NO_BYTES;
  let offset = 0;
  return (piece) => {
    if (western !== undefined) return western(piece);
    const bytes = held.length > 0 ? concatBytes([held, piece ?? NO_BYTES]) : (piece ?? NO_BYTES);
    const ascii = asciiEnd(bytes, 0);
    const end = utf8End(bytes, ascii);
    if (end > ascii) mayBeWestern = false;
    const isCut = isCutSequence(bytes, end);
    if (end < bytes.length && !(isCut && piece !== undefined)) {
      if (mayBeWestern) return (western = guessingWestern(options, offset, offset + end))(bytes);
      const problem = isCut ? 'ends in the middle of a character' : `is not valid UTF-8. ${SETTLE}`;
      throw fileError('MALFORMED_INPUT', options, `The text ${problem}`, `offset ${offset + end}`);
    }
    held = bytes.slice(end);
    offset += end;
    return bytes.subarray(0, end);
  };
}
