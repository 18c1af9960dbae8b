import type { DownsampleOptions } from '@tickframe/plot-downsampling';
import type { ColumnName, ColumnsOf, Table } from '@tickframe/table';
import type { Store } from './store.js';

interface Connection {
  readonly status: string;
  addEventListener(name: 'disconnect' | 'reconnect', listener: () => void): () => void;
}

export interface Series {
  zoom(range: DownsampleOptions['range'], width: number): void;
  close(): void;
}

/** What the hooks use of a `RemoteTable`. It is spelt out so that a local app need not install `@tickframe/remote`. */
export interface RemoteSource<Row extends object> {
  readonly client: Connection;
  viewport: Table<Row>['viewport'];
  series<Name extends ColumnName<Row>>(
    options: DownsampleOptions<Name>,
    onPoints: (points: ColumnsOf<Pick<Row, Name>>, info: { readonly sourceSize: number }) => void,
    onError?: (error: Error) => void,
  ): Series;
}

/** Tells `store` when a remote source loses and regains its connection. Returns the function that stops. */
export function watchConnection<Data extends object>(
  source: object | null | undefined,
  store: Store<Data>,
): (() => void) | undefined {
  if (!source || !('client' in source)) return undefined;
  const client = source.client as Connection;
  store.setConnected(client.status !== 'disconnected');
  const removers = [
    client.addEventListener('disconnect', () => store.setConnected(false)),
    client.addEventListener('reconnect', () => store.setConnected(true)),
  ];
  return () => removers.forEach((remove) => remove());
}
