import { inputTable, UpdateGraph } from 'tickframe';
import { Cluster } from './cluster.js';
import { keys, makeTrades, openTrades, PARTITIONS, schema, venueBoard } from './trades.js';
import { printVerdict } from './verdict.js';

const BATCHES = 30;
const BATCH_ROWS = 5000;

await Cluster.run(3, async (cluster) => {
  console.log('Started three servers on loopback');
  const { stream, board } = await openTrades(cluster.connection, 3);
  await cluster.startWorkers(2);
  console.log(`Two workers share ${PARTITIONS} partitions`);
  const reader = board.read();
  const graph = new UpdateGraph({ manual: true });
  const local = inputTable(schema, { keys, graph });

  for (let batch = 1; batch <= BATCHES; batch++) {
    const end = batch * BATCH_ROWS;
    const added = makeTrades(end - BATCH_ROWS, end);
    const corrected = makeTrades(end - 200, end - 100, 1);
    const cancelled = makeTrades(end - 400, end - 300);
    const stored = Promise.all([stream.add(added), stream.add(corrected), stream.remove(cancelled)]);
    local.add(added);
    local.add(corrected);
    local.remove(cancelled);
    if (batch === BATCHES / 3) {
      await reader.caughtUp();
      cluster.killWorker();
      console.log(`Killed a worker after ${end.toLocaleString('en')} trades`);
    } else if (batch === (2 * BATCHES) / 3) {
      console.log(`Killed ${await cluster.killLeader('trades')}, a leader, after ${end.toLocaleString('en')} trades`);
    }
    await stored;
  }
  console.log(`Stored ${(BATCHES * BATCH_ROWS).toLocaleString('en')} trades, with corrections and cancellations`);
  await reader.caughtUp();
  graph.tick();

  process.exitCode = printVerdict(reader.table, venueBoard(local));
  reader.table.close();
});
