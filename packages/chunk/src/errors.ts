export function invalidArgument(message: string): RangeError {
  return Object.assign(new RangeError(message), { code: 'INVALID_ARGUMENT' });
}
