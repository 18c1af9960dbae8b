import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { findServer } from '../src/cluster.js';

const isSkipped = findServer() === undefined && !process.env.TICKFRAME_REQUIRE_NATS;
if (isSkipped) process.stderr.write('SKIPPED: the test of the cluster demo needs nats-server\n');

test.skipIf(isSkipped)('the demo outlives a worker and a server, and cleans up', { timeout: 360_000 }, () => {
  const TMPDIR = mkdtempSync(join(tmpdir(), 'tickframe-demo-'));
  onTestFinished(() => rmSync(TMPDIR, { recursive: true }));
  const demo = fileURLToPath(new URL('../dist/demo.js', import.meta.url));
  const env = { ...process.env, TMPDIR };
  const { status, stdout, stderr } = spawnSync(process.execPath, [demo], { env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Killed a worker.*Killed server-\d.*matches a single process/s);
  expect(readdirSync(TMPDIR)).toEqual([]);
});
