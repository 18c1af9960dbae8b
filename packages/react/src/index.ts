export type { RemoteSource } from './remote-source.js';
export type { LiveState, Status } from './store.js';
export { type Own, type QueryState, useQuery } from './use-query.js';
export { type RowsState, useRows } from './use-rows.js';
export { type SeriesData, type SeriesState, useSeries } from './use-series.js';
export { useTree } from './use-tree.js';
export { useViewport, type ViewportState } from './use-viewport.js';
