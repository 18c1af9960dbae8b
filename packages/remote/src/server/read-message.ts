import { decodeData } from '@tickframe/wire';
import { malformed } from '../errors.js';
import type { ClientMessage } from '../protocol.js';

type Check = (value: unknown) => boolean;

const isWhole: Check = Number.isSafeInteger;
const isText: Check = (value) => typeof value === 'string';
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
const isQuery: Check = (value) =>
  isRecord(value) && isText(value.name) && Array.isArray(value.steps) && value.steps.every(isRecord);

const FIELDS: Record<ClientMessage['type'], Record<string, Check>> = {
  hello: { version: isWhole },
  ready: {},
  ack: {},
  bye: {},
  openTable: { id: isWhole, query: isQuery, extent: isRecord },
  openTree: { id: isWhole, name: isText },
  move: { id: isWhole, extent: isRecord },
  close: { id: isWhole },
  describe: { call: isWhole, query: isQuery },
  write: { call: isWhole, name: isText, action: isText },
  changeTree: { call: isWhole, id: isWhole, change: isRecord },
  sync: { call: isWhole },
};

/** Checks the outline of a message. What a user chose, such as a filter, is for the verbs to refuse. */
export function readMessage(bytes: Uint8Array): ClientMessage {
  const message = decodeData(bytes);
  if (!isRecord(message) || typeof message.type !== 'string') throw malformed('it has no type');
  // A call from a later release gets a refusal, and its client carries on.
  const fields = Object.hasOwn(FIELDS, message.type) ? FIELDS[message.type as keyof typeof FIELDS] : { call: isWhole };
  for (const [name, check] of Object.entries(fields)) {
    if (!check(message[name])) throw malformed(`its ${name} is missing or of the wrong kind`);
  }
  return message as ClientMessage;
}
