// A worker process. Its arguments are the servers' addresses, and it tells its parent how many partitions it runs.
import { connect } from '@nats-io/transport-node';
import { openTrades } from './trades.js';

process.on('disconnect', () => process.exit());
const servers = process.argv.slice(2);
if (servers.length === 0 || !process.send) throw new Error('The demo starts this worker: run npm run demo:cluster');
const connection = await connect({ servers, maxReconnectAttempts: -1, reconnectTimeWait: 250, timeout: 60_000 });
const { board } = await openTrades(connection, servers.length);
const worker = await board.work();
setInterval(() => process.send!(worker.partitions.length), 100);
