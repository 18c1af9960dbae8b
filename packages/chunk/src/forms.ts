/**
 * How the engine's own readers may give values. Each form may also give what the one before it does, a chunk at a time.
 *
 * - `stored`: as public readers do.
 * - `words`: decimals as words with a `scale`, and a formula's text as codes.
 * - `keys`: int32 on its own lane, and plain text with its `hashes`.
 */
export type ChunkForm = 'stored' | 'words' | 'keys';
