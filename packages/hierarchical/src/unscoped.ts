import { Scope, scope } from '@tickframe/liveness';

/** Closes all that `make` makes except its result, which belongs to the caller and to no enclosing scope. */
export function unscoped<T>(make: () => T): T {
  const neverDisposed = Scope.open();
  try {
    return scope(make);
  } finally {
    neverDisposed.pop();
  }
}
