import { isDate } from './kinds.js';

/** The stable part of an error. Later versions may add codes. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'INVALID_VALUE'
  | 'UNKNOWN_COLUMN'
  | 'DUPLICATE_COLUMN'
  | 'DUPLICATE_KEY'
  | 'MISSING_KEY'
  | 'TYPE_MISMATCH'
  | 'OVERFLOW'
  | 'FORMULA_SYNTAX'
  | 'FORMULA_TYPE'
  | 'CALLBACK_FAILED'
  | 'OUT_OF_ORDER'
  | 'CYCLE'
  | 'UNSUPPORTED'
  | 'LIMIT_EXCEEDED'
  | 'CLOSED'
  | 'GRAPH_MISMATCH'
  | 'REENTRANT_CYCLE'
  | 'UPDATE_FAILED'
  | 'INVALID_UPDATE'
  | 'MALFORMED_INPUT'
  | 'AMBIGUOUS_INPUT'
  | 'IO_FAILED'
  | 'TIMEOUT';

export class TickframeError extends Error {
  override readonly name = 'TickframeError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : describeValue(error);
}

/** A short form of any value, for a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : value.toISOString();
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
