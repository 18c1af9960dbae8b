import { type DependencyList, useMemo, useSyncExternalStore } from 'react';
import { runNextFrame } from './frames.js';

export type Status = 'loading' | 'ready' | 'disconnected' | 'error';

/** What every hook returns beside its data. The last data stays through `disconnected` and `error`. */
export interface LiveState {
  readonly status: Status;
  /** Set when, and only when, `status` is `error`. */
  readonly error: Error | undefined;
}

/** What one hook shows of one source. It holds no resource, so a render that React abandons has nothing to free. */
export class Store<Data extends object> {
  readonly initial: Data & LiveState;
  private state: Data & LiveState;
  private read: ((shown: Data) => Data) | undefined;
  private hasData = false;
  private isConnected = true;
  private error: Error | undefined;
  private readonly listeners = new Set<() => void>();

  constructor(empty: Data) {
    this.state = this.initial = { ...empty, status: 'loading', error: undefined };
  }

  readonly getSnapshot = (): Data & LiveState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** `read` runs at the next frame, unless a later call replaces it, so ticks that nobody sees are not read. */
  show(read: (shown: Data) => Data, hasData = true): void {
    this.read = read;
    this.hasData = hasData;
    this.error = undefined;
    runNextFrame(this.flush);
  }

  /** Forgets the read that is waiting, for when what it reads is no longer kept current. */
  discard(): void {
    this.read = undefined;
  }

  readonly fail = (error: unknown): void => {
    this.error = asError(error);
    runNextFrame(this.flush);
  };

  setConnected(isConnected: boolean): void {
    this.isConnected = isConnected;
    runNextFrame(this.flush);
  }

  /** What `start` throws becomes the error state, and a first answer that is at hand does not wait for a frame. */
  attempt<Result>(start: () => Result): Result | undefined {
    try {
      return start();
    } catch (error) {
      this.fail(error);
      return undefined;
    } finally {
      if (this.state.status === 'loading') this.flush();
    }
  }

  /** Shows now what was waiting for the frame. */
  readonly flush = (): void => {
    const { state, read } = this;
    this.read = undefined;
    let data: Data = state;
    try {
      if (read !== undefined) data = read(state);
    } catch (error) {
      this.error ??= asError(error);
    }
    const next = { ...data, status: this.status(), error: this.error };
    if (Object.entries(next).every(([name, value]) => Object.is(value, state[name as keyof Data]))) return;
    this.state = next;
    for (const listener of this.listeners) listener();
  };

  private status(): Status {
    if (this.error !== undefined) return 'error';
    if (!this.isConnected) return 'disconnected';
    return this.hasData ? 'ready' : 'loading';
  }
}

/** A store that starts again from `empty` whenever one of `sources` changes, and its current state. */
export function useStore<Data extends object>(empty: Data, sources: DependencyList): [Data & LiveState, Store<Data>] {
  const store = useMemo(() => new Store(empty), sources);
  return [useSyncExternalStore(store.subscribe, store.getSnapshot, () => store.initial), store];
}

function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });
}
