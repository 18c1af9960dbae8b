import { type ChildProcess, fork, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect, type NatsConnection } from '@nats-io/transport-node';
import { PARTITIONS } from './trades.js';

const HOST = '127.0.0.1';
const TIME_LIMIT_MINUTES = 3;
/** Ctrl-C reaches the children too, and may end one just before this process hears of it. */
const SIGNAL_MILLIS = 200;
const MISSING = `This needs nats-server 2.9 or later. To get it:
  Debian, Ubuntu   sudo apt install nats-server
  macOS            brew install nats-server
  elsewhere        https://nats.io/download/
If it is not on the PATH, set TICKFRAME_NATS_SERVER to where it is.`;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Debian installs it outside an ordinary user's PATH. */
export function findServer(): string | undefined {
  const chosen = process.env.TICKFRAME_NATS_SERVER;
  return (chosen ? [chosen] : ['nats-server', '/usr/sbin/nats-server']).find(
    (path) => spawnSync(path, ['-v']).status === 0,
  );
}

/** Servers and workers on loopback, with a temporary store. None of them outlives this process. */
export class Cluster {
  private readonly store = mkdtempSync(join(tmpdir(), 'tickframe-cluster-'));
  private readonly servers = new Map<string, ChildProcess>();
  /** With the number of partitions that each runs. */
  private readonly workers = new Map<ChildProcess, number>();
  private addresses: string[] = [];
  connection!: NatsConnection;

  static async run<T>(size: number, use: (cluster: Cluster) => Promise<T>): Promise<T> {
    const program = findServer() ?? quit(MISSING);
    const cluster = new Cluster();
    const destroy = (): void => cluster.destroy();
    const interrupt = (signal: NodeJS.Signals): void => quit('Interrupted', 128 + constants.signals[signal]);
    process.on('exit', destroy);
    for (const signal of SIGNALS) process.on(signal, interrupt);
    const timer = setTimeout(quit, TIME_LIMIT_MINUTES * 60_000, `Gave up after ${TIME_LIMIT_MINUTES} minutes`);
    try {
      await cluster.startServers(program, size);
      return await use(cluster);
    } finally {
      await cluster.connection?.close();
      clearTimeout(timer);
      destroy();
      process.off('exit', destroy);
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  }

  /** Resolves once they have shared out the partitions. */
  async startWorkers(count: number): Promise<void> {
    for (let i = 0; i < count; i++) {
      const worker = fork(new URL('worker.js', import.meta.url), this.addresses);
      this.workers.set(worker, 0);
      worker.on('message', (partitions: number) => this.workers.has(worker) && this.workers.set(worker, partitions));
      worker.on('exit', () => worker.killed || setTimeout(quit, SIGNAL_MILLIS, 'A worker has failed'));
    }
    while ([...this.workers.values()].some((partitions) => partitions !== PARTITIONS / count)) await sleep(20);
  }

  /** Holds the workers still while `work` runs, which must take less than their lease. */
  async withWorkersPaused(work: () => Promise<void>): Promise<void> {
    for (const { pid } of this.workers.keys()) process.kill(pid!, 'SIGSTOP');
    await work();
    for (const { pid } of this.workers.keys()) process.kill(pid!, 'SIGCONT');
  }

  killWorker(): void {
    const [worker] = this.workers.keys();
    worker.kill('SIGKILL');
    this.workers.delete(worker);
  }

  /** Kills the server that leads a stream, and gives its name. */
  async killLeader(stream: string): Promise<string> {
    const manager = await jetstreamManager(this.connection, { checkAPI: false });
    for (; ; await sleep(100)) {
      const leader = (await manager.streams.info(stream).catch(() => null))?.cluster?.leader;
      if (leader && this.servers.get(leader)!.kill('SIGKILL')) return leader;
    }
  }

  private async startServers(program: string, size: number): Promise<void> {
    const ports = await freePorts(2 * size);
    const routes = ports.slice(size).map((port) => `nats://${HOST}:${port}`);
    this.addresses = ports.slice(0, size).map((port) => `${HOST}:${port}`);
    const started = routes.map((route, i) => {
      const name = `server-${i + 1}`;
      const args = ['-n', name, '-a', HOST, '-p', `${ports[i]}`, '-js', '-sd', join(this.store, name)];
      if (size > 1) args.push('--cluster_name', 'demo', '--cluster', route, '--routes', routes.join(','));
      const server = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
      this.servers.set(name, server);
      let log = '';
      server.on('exit', () => server.killed || setTimeout(quit, SIGNAL_MILLIS, `${name} has failed:\n${log}`));
      return new Promise<void>((resolve) =>
        server.stderr.on('data', (text: Buffer) => (log += text).includes('Server is ready') && resolve()),
      );
    });
    await Promise.all(started);
    this.connection = await connect({ servers: this.addresses, maxReconnectAttempts: -1, reconnectTimeWait: 250 });
  }

  private destroy(): void {
    for (const child of [...this.workers.keys(), ...this.servers.values()]) child.kill('SIGKILL');
    rmSync(this.store, { recursive: true, force: true, maxRetries: 10 });
  }
}

function quit(message: string, status = 1): never {
  console.error(message);
  process.exit(status);
}

async function freePorts(count: number): Promise<number[]> {
  const listeners = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(listeners.map((listener) => once(listener, 'listening')));
  const ports = listeners.map((listener) => (listener.address() as AddressInfo).port);
  await Promise.all(listeners.map((listener) => once(listener.close(), 'close')));
  return ports;
}
