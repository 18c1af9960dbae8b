import { invalidArgument } from '@tickframe/table/internal';
import { messageOf, TickframeError } from '@tickframe/values';
import { describeValue, isArrayBuffer } from '@tickframe/values/internal';
import { fileError } from './errors.js';
import type { FileOptions } from './options.js';

/** The contents of a file. A string is the text itself, never a path. */
export type FileInput =
  | string
  | ArrayBuffer
  | ArrayBufferView
  | Blob
  | ReadableStream<Uint8Array>
  | ReadableStream<string>
  | AsyncIterable<Uint8Array | string>;

export type Pieces = AsyncGenerator<Uint8Array, void, undefined>;

const MAX_PIECE = 2 ** 20;
/** One line with no separator, which ends as a data file's name does. As CSV it would be a header with no rows. */
const FILE_NAME = /^[^\r\n\t,;|"]{1,4096}\.(csv|tsv|tab|txt|jsonl?|ndjson|arrow|feather|ipc|parquet|pq)(\.gz)?$/i;

/** The input in pieces of 1 byte to 1 MiB, with gzip undone. A piece is valid until the next is asked for. */
export async function* bytesOf(input: FileInput, options: FileOptions = {}): Pieces {
  const [head, pieces] = await peek(rawBytes(input, options), (bytes) => bytes.length >= 2 || bytes[0] !== 0x1f);
  yield* head[0] === 0x1f && head[1] === 0x8b ? gunzip(pieces, options) : pieces;
}

/** The whole input in one new array, with gzip undone. */
export async function allBytes(input: FileInput, options: FileOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  for await (const piece of bytesOf(input, options)) pieces.push(piece.slice());
  return concatBytes(pieces);
}

export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const all = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all;
}

/** The first bytes, once they are enough or the input has ended, and all of the pieces again. */
export async function peek(pieces: Pieces, isEnough: (head: Uint8Array) => boolean): Promise<[Uint8Array, Pieces]> {
  let head: Uint8Array = new Uint8Array(0);
  do {
    const next = await pieces.next();
    if (next.done) break;
    // A piece must be copied only to outlast the next.
    head = head.length === 0 && isEnough(next.value) ? next.value : concatBytes([head, next.value]);
  } while (!isEnough(head));
  async function* again(): Pieces {
    try {
      if (head.length > 0) yield head;
      yield* pieces;
    } finally {
      await pieces.return();
    }
  }
  return [head, again()];
}

async function* rawBytes(input: FileInput, { onProgress }: FileOptions): Pieces {
  const encoder = new TextEncoder();
  let taken = 0;
  let halfPair = '';
  for await (let part of partsOf(input)) {
    if (typeof part === 'string') {
      const text = halfPair + part;
      halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      part = encoder.encode(halfPair === '' ? text : text.slice(0, -1));
    }
    if (!ArrayBuffer.isView(part)) throw invalidArgument('A piece of the input', 'text or bytes', part);
    for (let at = 0; at < part.byteLength; at += MAX_PIECE) {
      // Always a plain Uint8Array: a subclass such as Node's Buffer would slow the loops that see both.
      const piece = new Uint8Array(part.buffer, part.byteOffset + at, Math.min(MAX_PIECE, part.byteLength - at));
      onProgress?.((taken += piece.length));
      yield piece;
    }
  }
  if (halfPair !== '') yield encoder.encode(halfPair);
}

function partsOf(input: FileInput): Iterable<unknown> | AsyncIterable<unknown> {
  if (typeof input === 'string' && FILE_NAME.test(input)) {
    const remedy = 'For a path, use readTable from tickframe/node. For a URL, fetch it and give the body.';
    throw new TickframeError(
      'INVALID_ARGUMENT',
      `A reader takes a file's contents, but ${describeValue(input)} is its name. ${remedy}`,
    );
  }
  if (typeof input === 'string' || ArrayBuffer.isView(input)) return [input];
  if (isArrayBuffer(input)) return [new Uint8Array(input)];
  if (input instanceof Blob) return readStream(input.stream());
  if (input instanceof ReadableStream) return readStream<unknown>(input);
  if (typeof input?.[Symbol.asyncIterator] === 'function') return input;
  if (input instanceof Response) throw new TickframeError('INVALID_ARGUMENT', 'The input is a Response: give its body');
  throw invalidArgument('The input', 'text, bytes, a Blob or a stream', input);
}

/** Not every browser can iterate a stream. */
async function* readStream<T>(stream: ReadableStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

async function* gunzip(pieces: Pieces, options: FileOptions): Pieces {
  let taken = 0;
  let inputError: unknown;
  const compressed = new ReadableStream<BufferSource>({
    async pull(controller) {
      const next = await pieces.next().catch((error: unknown) => Promise.reject((inputError = error)));
      if (next.done) return controller.close();
      taken += next.value.length;
      controller.enqueue(next.value.slice());
    },
    cancel: async () => void (await pieces.return()),
  });
  try {
    for await (const piece of readStream(compressed.pipeThrough(new DecompressionStream('gzip')))) {
      yield new Uint8Array(piece.buffer, piece.byteOffset, piece.length);
    }
  } catch (error) {
    const problem = `The gzip data is cut short or damaged within its first ${taken} bytes (${messageOf(error)})`;
    throw inputError ?? fileError('MALFORMED_INPUT', options, problem);
  }
}
