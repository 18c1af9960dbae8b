import type { ReadonlyRowSet } from '@tickframe/rowset';
import { TickframeError } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';
import { decodeData, encodeData } from '@tickframe/wire';

const VERSION = 1;
/** Spares a large batch from being encoded whole, only to be found too large. */
const MAX_ROWS = 16_384;

export function seal(kind: string, body: object): Uint8Array {
  return encodeData({ version: VERSION, kind, ...body });
}

export function unseal<Message extends { kind: string }>(bytes: Uint8Array, kinds: Message['kind'][]): Message {
  const message = decodeData(bytes) as (Message & { version: unknown }) | null | undefined;
  if (message?.version !== VERSION) {
    const problem = `The message has version ${describeValue(message?.version)}, and this release reads ${VERSION}`;
    throw new TickframeError('UNSUPPORTED', problem);
  }
  if (kinds.includes(message.kind)) return message;
  throw new TickframeError('MALFORMED_INPUT', `The message is of the unknown kind ${describeValue(message.kind)}`);
}

/** Encodes the rows, in order, as pieces of at most `limit` bytes. */
export function* pieces(
  rows: ReadonlyRowSet,
  limit: number,
  encode: (rows: ReadonlyRowSet) => Uint8Array,
): Generator<Uint8Array> {
  for (let start = 0, count = MAX_ROWS; start < rows.size;) {
    const some = rows.slice(start, start + count);
    const bytes = encode(some);
    if (bytes.length <= limit) {
      yield bytes;
      start += some.size;
    } else if (some.size === 1) {
      const problem = `A row takes ${bytes.length} bytes, and a message holds at most ${limit}`;
      throw new TickframeError('LIMIT_EXCEEDED', `${problem}: raise the server's max_payload`);
    }
    count = Math.max(1, Math.min(MAX_ROWS, Math.floor((0.9 * some.size * limit) / bytes.length)));
  }
}
