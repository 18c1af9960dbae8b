type ErrorCode =
  | 'INVALID_KEY'
  | 'INVALID_RANGE'
  | 'INVALID_ARGUMENT'
  | 'OUT_OF_ORDER'
  | 'MISSING_KEY'
  | 'LIMIT_EXCEEDED'
  | 'MALFORMED_INPUT'
  | 'UNSUPPORTED'
  | 'CORRUPT';

export function rangeError(code: ErrorCode, message: string): RangeError {
  return Object.assign(new RangeError(message), { code });
}

export function typeError(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: 'INVALID_ARGUMENT' });
}
