export type { PartitionedQuery, Query } from './queries/query.js';
export type { QueryWorker, WorkerOptions } from './queries/worker.js';
export type { TableReader } from './streams/feed.js';
export type { StreamOptions } from './streams/layout.js';
export type { StreamReadOptions } from './streams/read-stream.js';
export { StreamError } from './streams/stream-error.js';
export { openStream, type Stream, type WriteOptions } from './streams/stream.js';
