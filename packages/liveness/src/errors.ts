export function livenessError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

/** Throws the one error, or all of them together. */
export function throwAll(errors: readonly unknown[]): void {
  if (errors.length === 1) throw errors[0];
  if (errors.length > 1) {
    throw Object.assign(new AggregateError(errors, `${errors.length} errors came up in disposing`), {
      code: 'DISPOSE_FAILED',
    });
  }
}
