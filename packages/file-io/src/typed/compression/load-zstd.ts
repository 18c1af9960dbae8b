import type { Workspace } from './workspace.js';

/** Gives bytes that last until its next call. */
export type Decompress = (packed: Uint8Array, length: number) => Uint8Array;

/** The decoder is a module of its own, which only programs that meet Zstandard load. */
export async function loadZstd(workspace: Workspace): Promise<Decompress> {
  const { unpackZstd } = await import('./zstd.js');
  return (packed, length) => unpackZstd(packed, length, workspace);
}
