export { type BatchOptions, decodeBatch, encodeBatch } from './batch.js';
export { decodeData, encodeData } from './data.js';
export { type DecodedUpdate, decodeUpdate, encodeUpdate } from './update.js';
