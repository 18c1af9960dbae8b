import { type DependencyList, useEffect, useRef } from 'react';
import { watchConnection } from './remote-source.js';
import type { Store } from './store.js';

interface Steps<Source, Subscription> {
  open(source: Source, onError: (error: Error) => void): Subscription;
  move(subscription: Subscription): void;
}

/** Holds a subscription for as long as `store` and `source` last, and moves it when `position` changes. */
export function useSubscription<Data extends object, Source extends object, Subscription extends { close(): void }>(
  store: Store<Data>,
  source: Source | null | undefined,
  position: DependencyList,
  { open, move }: Steps<Source, Subscription>,
): void {
  const held = useRef<Subscription | undefined>(undefined);

  function close(): void {
    held.current?.close();
    held.current = undefined;
  }

  useEffect(() => {
    const unwatch = watchConnection(source, store);
    return () => {
      unwatch?.();
      close();
    };
  }, [store, source]);

  useEffect(() => {
    if (!source) return;
    // After an error nothing is held, so that no tick hides the error and the next position starts afresh.
    function fail(error: unknown): void {
      close();
      store.fail(error);
    }
    store.attempt(() => {
      try {
        if (held.current === undefined) held.current = open(source, fail);
        else move(held.current);
      } catch (error) {
        fail(error);
      }
    });
  }, [store, source, ...position]);
}
