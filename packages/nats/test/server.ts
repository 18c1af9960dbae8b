import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { afterAll, beforeAll, describe, test, vi } from 'vitest';

const candidates = process.env.TICKFRAME_NATS_SERVER
  ? [process.env.TICKFRAME_NATS_SERVER]
  : ['nats-server', '/usr/sbin/nats-server'];
const program = candidates.find((path) => spawnSync(path, ['-v']).status === 0);

export const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 20 });

class Server {
  port = -1;
  store = mkdtempSync(join(tmpdir(), 'tickframe-nats-'));
  connections = [];

  async start() {
    this.process = spawn(program, ['-a', '127.0.0.1', '-p', String(this.port), '-js', '-sd', this.store]);
    let log = '';
    this.process.stderr.on('data', (text) => (log += text));
    await eventually(() => {
      if (!log.includes('Server is ready')) throw new Error(`nats-server did not start:\n${log}`);
    });
    this.port = Number(/client connections on 127\.0\.0\.1:(\d+)/.exec(log)[1]);
  }

  async stop() {
    const exit = once(this.process, 'exit');
    if (this.process.kill('SIGKILL')) await exit;
  }

  async connect() {
    const servers = `127.0.0.1:${this.port}`;
    const connection = await connect({ servers, maxReconnectAttempts: -1, reconnectTimeWait: 100 });
    this.connections.push(connection);
    return connection;
  }
}

/** A suite with a server of its own, and a `connection` and a `manager` on that. */
export function describeWithServer(name, suite) {
  if (program === undefined) {
    if (process.env.TICKFRAME_REQUIRE_NATS)
      throw new Error('TICKFRAME_REQUIRE_NATS is set, but nats-server is missing');
    process.stderr.write(`SKIPPED: the tests of ${name} need nats-server (apt install nats-server)\n`);
    return test.skip(`${name}: nats-server is not installed`, () => {});
  }
  describe(name, () => {
    const server = new Server();
    beforeAll(async () => {
      await server.start();
      server.connection = await server.connect();
      server.manager = await jetstreamManager(server.connection, { timeout: 60_000 });
    }, 120_000);
    afterAll(async () => {
      // Tables that a test left open fail with their connection, which is not worth a line each.
      vi.spyOn(console, 'error').mockImplementation(() => {});
      await Promise.all(server.connections.map((connection) => connection.close()));
      await server.stop();
      rmSync(server.store, { recursive: true });
    }, 120_000);
    suite(server);
  });
}
