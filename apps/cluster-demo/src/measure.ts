// The figures of docs/scaling.md. Arguments name the cases to run, and the default is all of them.
import { Cluster } from './cluster.js';
import { makeTrades, openTrades } from './trades.js';

const ROWS = 1_000_000;
const BATCH_ROWS = 20_000;

interface Case {
  readonly servers: number;
  readonly workers: number;
  /** Whether the rows are stored before the clock starts, which leaves the cores to the workers. */
  readonly isBacklog?: boolean;
  readonly fault?: (cluster: Cluster) => unknown;
}

const CASES: Record<string, Case> = {
  '1-server-1-worker': { servers: 1, workers: 1 },
  '1-server-2-workers': { servers: 1, workers: 2 },
  'backlog-1-worker': { servers: 1, workers: 1, isBacklog: true },
  'backlog-2-workers': { servers: 1, workers: 2, isBacklog: true },
  '3-servers-1-worker': { servers: 3, workers: 1 },
  '3-servers-2-workers': { servers: 3, workers: 2 },
  'lose-worker': { servers: 3, workers: 2, fault: (cluster) => cluster.killWorker() },
  'lose-server': { servers: 3, workers: 2, fault: (cluster) => cluster.killLeader('trades') },
};

async function seconds(work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

function measure({ servers, workers, isBacklog, fault }: Case): Promise<string> {
  return Cluster.run(servers, async (cluster) => {
    const { stream, board } = await openTrades(cluster.connection, servers);
    await cluster.startWorkers(workers);
    const reader = board.read();
    // Closing the connection fails the table, which is no news.
    reader.table.subscribe(
      () => {},
      () => {},
    );
    await reader.caughtUp();
    const batches = Array.from({ length: ROWS / BATCH_ROWS }, (_, i) =>
      makeTrades(i * BATCH_ROWS, (i + 1) * BATCH_ROWS),
    );
    const write = async (): Promise<void> => {
      for (const batch of batches) await stream.add(batch);
    };
    if (isBacklog) await cluster.withWorkersPaused(write);
    const elapsed = await seconds(async () => {
      if (!isBacklog) await write();
      await reader.caughtUp();
    });
    if (fault === undefined) return `${Math.round(ROWS / elapsed).toLocaleString('en')} rows a second`;
    await fault(cluster);
    const recovery = await seconds(async () => {
      await stream.add(makeTrades(ROWS, ROWS + 1000));
      await reader.caughtUp();
    });
    return `current again after ${recovery.toFixed(1)} s`;
  });
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
if (names.every((name) => Object.hasOwn(CASES, name))) {
  for (const name of names) console.log(`${name.padEnd(20)} ${await measure(CASES[name])}`);
} else {
  console.error(`The cases are ${Object.keys(CASES).join(', ')}`);
  process.exitCode = 1;
}
