import { once } from 'node:events';
import { type AddressInfo, connect as connectTcp, createServer, type Socket } from 'node:net';
import { TableServer } from '@tickframe/remote';
import { connect, listen } from '@tickframe/remote/node';
import { agg, inputTable, type Table, UpdateGraph } from 'tickframe';
import { SHOWN_ROWS, ticking } from '../contenders/live.js';
import { type Trial, within, type Workload } from '../harness/workload.js';
import { SCHEMA, totalsOf, TradeFeed } from '../trades.js';

const READERS = 99;
const ROWS = 100_000;
const WARM_UP_TICKS = 30;

function megabytesHeld(): number {
  for (let i = 0; i < 3; i++) globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

/** A client that follows every trade, and then stops reading its socket. */
async function addStalledClient(port: number): Promise<Table> {
  let toServer: Socket | undefined;
  const relay = createServer((socket) => socket.pipe((toServer = connectTcp(port, '127.0.0.1'))).pipe(socket));
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const client = await connect(`ws://127.0.0.1:${(relay.address() as AddressInfo).port}`);
  const trades = await client.table('trades').follow();
  toServer!.unpipe().pause();
  return trades;
}

/** A run lasts from the write until every reader shows it. The clients share the server's thread, so their work counts. */
async function served(hasStalled: boolean): Promise<Trial> {
  const feed = new TradeFeed();
  const graph = new UpdateGraph({ manual: true });
  const trades = inputTable(SCHEMA, { graph, keys: ['Id'] });
  trades.add(feed.columns(ROWS));
  graph.tick();
  const server = new TableServer().set('trades', trades);
  server.set('totals', trades.aggBy({ Size: agg.sum('Size'), Price: agg.max('Price') }, ['Sym']));
  const { url, port } = await listen(server);

  let waiting = 0;
  let finish = (): void => {};
  const followed: Table[] = [];
  for (let i = 0; i < READERS; i++) {
    const client = await connect(url, { graph: new UpdateGraph({ manual: true }) });
    const ranking = client.table('totals').sort({ Size: 'desc' });
    ranking.viewport({ start: i, end: i + SHOWN_ROWS }, () => {});
    followed.push(await client.table('totals').follow());
    followed[i].subscribe(() => --waiting === 0 && finish());
  }
  const stalled = hasStalled ? await addStalledClient(port) : undefined;

  function apply(batch: Parameters<typeof trades.add>[0]): Promise<void> {
    waiting = READERS;
    trades.add(batch);
    graph.tick();
    return new Promise((resolve) => (finish = resolve));
  }
  for (let i = 0; i < WARM_UP_TICKS; i++) await apply(feed.upserts(1000));
  const before = megabytesHeld();
  const answer = (): number[] =>
    totalsOf(
      followed.flatMap((table) => table.toRows()),
      ['Size', 'Price'],
    );
  return {
    ...ticking(feed, { kind: 'upserts', size: 1000 }, apply, answer),
    notes: () => ({
      clients: server.stats().clients,
      behind: server.stats().clientsBehind,
      'rows that the stalled one follows': stalled?.size ?? 0,
      'MB grown': megabytesHeld() - before,
    }),
  };
}

export default {
  summary:
    '1,000 upserts reach 99 socket clients, each with 1,000 totals and a viewport on one sort of them; a 100th is stalled',
  contenders: { tickframe: () => served(true), 'none-stalled': () => served(false) },
  goals: [within(1.25, 'none-stalled')],
} satisfies Workload;
