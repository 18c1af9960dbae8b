import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { table } from 'tickframe';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findServer } from '../src/cluster.js';
import { printVerdict } from '../src/verdict.js';

const isSkipped = findServer() === undefined && !process.env.TICKFRAME_REQUIRE_NATS;
if (isSkipped)
  process.stderr.write('SKIPPED: the tests of the cluster demo need nats-server (apt install nats-server)\n');
const withServer = test.skipIf(isSkipped);
const patience = { timeout: 360_000 };

/** Runs the demo in a process group of its own, as a terminal would. */
function startDemo(env = {}) {
  const TMPDIR = mkdtempSync(join(tmpdir(), 'tickframe-demo-'));
  const program = fileURLToPath(new URL('../dist/demo.js', import.meta.url));
  const child = spawn(process.execPath, [program], { env: { ...process.env, TMPDIR, ...env }, detached: true });
  const closed = once(child, 'close');
  const running = () =>
    spawnSync('ps', ['-A', '-o', 'pgid=,stat='], { encoding: 'utf8' })
      .stdout.split('\n')
      .map((line) => line.trim().split(/\s+/))
      .filter(([group, state]) => Number(group) === child.pid && !state.startsWith('Z')).length;
  onTestFinished(() => {
    if (running() > 0) process.kill(-child.pid, 'SIGKILL');
    rmSync(TMPDIR, { recursive: true });
  });
  const demo = {
    pid: child.pid,
    stdout: '',
    stderr: '',
    running,
    /** Its exit status, once it has left no process and no file. */
    async end() {
      const [status] = await closed;
      await vi.waitFor(() => expect(running()).toBe(0), { timeout: 30_000 });
      expect(readdirSync(TMPDIR)).toEqual([]);
      return status;
    },
  };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (demo[name] += text));
  return demo;
}

withServer('the demo outlives a worker and a server, and cleans up', patience, async () => {
  const demo = startDemo();
  expect(await demo.end(), demo.stderr).toBe(0);
  expect(demo.stdout).toMatch(/Killed a worker.*Killed server-\d.*Tokyo.*matches a single process/s);
});

withServer('Ctrl-C leaves nothing behind', patience, async () => {
  const demo = startDemo();
  await vi.waitFor(() => expect(demo.stdout + demo.stderr).not.toBe(''), patience);
  expect(demo.running(), demo.stderr).toBeGreaterThan(3);
  process.kill(-demo.pid, 'SIGINT');
  expect(await demo.end()).toBe(130);
  expect(demo.stderr).toBe('Interrupted\n');
});

test('without nats-server, it says how to get it', async () => {
  const demo = startDemo({ TICKFRAME_NATS_SERVER: join(tmpdir(), 'no-such-nats-server') });
  expect(await demo.end()).toBe(1);
  expect(demo.stderr).toContain('apt install nats-server');
});

test('a result that differs in its last digit is not said to match', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  expect(printVerdict(table({ Vwap: [0.3] }), table({ Vwap: [0.1 + 0.2] }))).toBe(1);
  expect(log.mock.calls.join()).not.toContain('matches a single process');
});
