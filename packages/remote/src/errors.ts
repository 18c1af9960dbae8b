import { FormulaError } from '@tickframe/expression';
import { type ErrorCode, messageOf, TickframeError } from '@tickframe/values';

export interface ErrorData {
  readonly code: ErrorCode;
  readonly message: string;
  readonly spot?: { readonly text: string; readonly start: number; readonly end: number };
}

export function errorToData(error: unknown): ErrorData {
  const data = { code: error instanceof TickframeError ? error.code : 'INVALID_ARGUMENT', message: messageOf(error) };
  if (!(error instanceof FormulaError)) return data;
  return { ...data, spot: { text: error.formula, start: error.start, end: error.end } };
}

export function errorFromData({ code, message, spot }: ErrorData): TickframeError {
  if (spot === undefined) return new TickframeError(code, message);
  // The message already has its carets.
  return Object.assign(new FormulaError(code, '', { ...spot, owner: '' }), { message });
}

export function malformed(problem: string): TickframeError {
  return new TickframeError('MALFORMED_INPUT', `A message breaks the protocol: ${problem}`);
}

/** For what a later release may add to the protocol. */
export function unknownToServer(what: string): TickframeError {
  return new TickframeError('UNSUPPORTED', `The server does not know this ${what}`);
}

export function closed(what: string): TickframeError {
  return new TickframeError('CLOSED', `This ${what} has been closed`);
}
