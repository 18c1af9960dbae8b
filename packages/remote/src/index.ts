export type { Port } from './channel.js';
export { connect } from './client/client.js';
export type {
  Client,
  ClientEventDetails,
  ConnectOptions,
  ReconnectOptions,
  RemoteFilter,
  RemoteSeries,
  RemoteTable,
  RemoteTree,
  SeriesInfo,
} from './client/types.js';
export type { Limits } from './limits.js';
export type { ServedInfo } from './protocol.js';
export { type ServerOptions, type ServerStats, TableServer } from './server/table-server.js';
