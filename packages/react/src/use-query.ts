import { Scope } from '@tickframe/liveness';
import { type DependencyList, useEffect } from 'react';
import { type LiveState, useStore } from './store.js';

export interface QueryState<Value> extends LiveState {
  readonly value: Value | undefined;
}

/** Closes `resource` with the query, or at once if the query has gone. It is for what is made after an `await`. */
export type Own = <Resource extends Disposable>(resource: Resource) => Resource;

/**
 * Runs `make` after the component mounts, and again when `deps` change. The handles that it made, and the result of its
 * promise, are closed on unmount and before the next run. While it gives `undefined`, the status is `loading`.
 */
export function useQuery<Value>(
  make: (own: Own) => Value | PromiseLike<Value> | undefined,
  deps: DependencyList,
): QueryState<Value> {
  const [state, store] = useStore({ value: undefined as Value | undefined }, deps);
  useEffect(() => {
    const owner = new Scope();
    let isOpen = true;

    const own: Own = (resource) => {
      owner.own(resource);
      if (!isOpen) owner[Symbol.dispose]();
      return resource;
    };

    function show(value: Value | undefined): void {
      if (!isOpen) return;
      store.show(() => ({ value }), value !== undefined);
      store.flush();
    }

    function fail(error: unknown): void {
      if (isOpen) {
        store.fail(error);
        store.flush();
      }
      close();
    }

    function close(): void {
      isOpen = false;
      owner[Symbol.dispose]();
    }

    try {
      const made = within(owner, () => make(own));
      if (isPromise(made)) made.then((value) => show(isDisposable(value) ? own(value) : value), fail);
      else show(made);
    } catch (error) {
      fail(error);
    }
    return () => {
      // A hidden component keeps its state while its effects are undone, and must not come back with a closed value.
      show(undefined);
      close();
    };
    // The store changes with `deps`, which stand for what `make` captures.
  }, [store]);
  return state;
}

function within<Result>(owner: Scope, make: () => Result): Result {
  owner.push();
  try {
    return make();
  } finally {
    owner.pop();
  }
}

function isPromise<Value>(made: Value | PromiseLike<Value>): made is PromiseLike<Value> {
  return typeof (made as PromiseLike<Value> | undefined)?.then === 'function';
}

function isDisposable(value: unknown): value is Disposable {
  return typeof (value as Disposable | undefined)?.[Symbol.dispose] === 'function';
}
