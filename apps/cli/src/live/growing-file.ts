import { type FileHandle, open, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const PIECE_BYTES = 2 ** 22;
const POLL_MILLIS = 100;
const CHECKED_BYTES = 256;

/** What has been read is no longer the start of the file. */
export class Truncated extends Error {}

/** The bytes of a file, and then whatever is added to it, until it is truncated or replaced. */
export async function* growingFile(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  const buffer = Buffer.alloc(PIECE_BYTES);
  let tail = Buffer.alloc(0);
  try {
    if (!(await file.stat()).isFile()) return yield* file.createReadStream({ autoClose: false });
    for (let offset = 0; ;) {
      // The last bytes are read again, since a file can be emptied and grow past its old size between two looks.
      const { bytesRead } = await file.read(buffer, 0, buffer.length, offset - tail.length);
      if (bytesRead < tail.length || !tail.equals(buffer.subarray(0, tail.length))) throw new Truncated();
      if (bytesRead > tail.length) {
        const piece = buffer.subarray(tail.length, bytesRead);
        tail = Buffer.from(buffer.subarray(Math.max(0, bytesRead - CHECKED_BYTES), bytesRead));
        offset += piece.length;
        yield piece;
      } else {
        if (await isReplaced(file, path)) throw new Truncated();
        await sleep(POLL_MILLIS);
      }
    }
  } finally {
    await file.close();
  }
}

/** While the path names nothing, as in the middle of a rotation, the old file is still followed. */
async function isReplaced(file: FileHandle, path: string): Promise<boolean> {
  const named = await stat(path).catch(() => undefined);
  return named !== undefined && named.ino !== (await file.stat()).ino;
}
