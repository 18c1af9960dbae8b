import { TableServer } from '@tickframe/remote';
import { type ColumnInfo, scope, type Table } from 'tickframe';
import type { Commands, Reply, Request } from '../messages.js';
import * as flightQueries from '../queries/flights.js';
import * as marketQueries from '../queries/market.js';
import { firstSummary } from './first-summary.js';
import { loadFlights } from './flights-feed.js';
import { createMarket } from './market-feed.js';
import { type Feed, Pump } from './pump.js';
import { readFile, specsOf, writeFile } from './user-file.js';

/** A table or a hierarchy, of any rows. */
type Served = { readonly columns: readonly ColumnInfo[] };

const server = new TableServer();
// With the DOM's types, `self` is a window.
server.accept(self as unknown as MessagePort);

// A worker has one feed or one file. The page opens it before it asks anything else.
let pump: Pump;
let file: Table;

/** The server takes its own handle, so the scope may drop all those that the query made. */
function serve(name: string, query: () => Served): void {
  scope(() => void server.set(name, query() as Table));
}

function serveFeed<Source extends Feed>(source: Source, queries: Record<string, (source: Source) => Served>): void {
  for (const [name, query] of Object.entries(queries)) serve(name, () => query(source));
  pump = new Pump(source);
  server.set('stats', pump.meter.stats).set('slowest', pump.meter.slowest);
}

const commands: Commands = {
  async openFeed(name) {
    if (name === 'market') serveFeed(createMarket(), marketQueries);
    else serveFeed(await loadFlights(), flightQueries);
  },
  setRate: (rowsPerSecond) => void (pump.rowsPerSecond = rowsPerSecond),
  async openFile(chosen, choices) {
    const warnings: string[] = [];
    file = await readFile(chosen, { ...choices, onWarning: (message) => warnings.push(message) });
    server.set('file', file);
    return { name: chosen.name, warnings, columns: file.columns, firstSummary: firstSummary(file) };
  },
  summarize: (summary) => serve('summary', () => file.rollup(specsOf(summary), summary.groups)),
  async exportSummary(summary, filter, format) {
    const result = scope(() => (filter ? file.where(filter) : file).aggBy(specsOf(summary), summary.groups));
    return writeFile(result, format).finally(() => result.close());
  },
};

self.addEventListener('message', async ({ data }: MessageEvent<Request | Uint8Array>) => {
  if (data instanceof Uint8Array) return;
  const reply = (outcome: Omit<Reply, 'id'>) => self.postMessage({ id: data.id, ...outcome });
  try {
    reply({ result: await Reflect.apply(commands[data.command], commands, data.args) });
  } catch (error) {
    reply({ error: error instanceof Error ? error.message : String(error) });
  }
});
