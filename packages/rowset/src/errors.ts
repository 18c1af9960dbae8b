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

/** For a call with more arguments than it takes, which JavaScript would drop. What `map` and `forEach` add may pass. */
export function refuseExtra(given: IArguments, usage: string): void {
  const [first, second, third] = given as Iterable<unknown>;
  const isCallback =
    given.length === 3
      ? typeof third === 'object' && (typeof second !== 'object' || second === first)
      : typeof first === 'object' && typeof second === 'number';
  if (!isCallback && !(given.length === 2 && second === undefined)) throw typeError(usage);
}
