import { spawnSync } from 'node:child_process';
import { afterAll, expect, test } from 'vitest';
import { MAIN, startPageServer } from './servers.js';

const { url, stop } = await startPageServer();
afterAll(stop);

const runOn = (PORT) => spawnSync(process.execPath, [MAIN], { env: { ...process.env, PORT }, encoding: 'utf8' });

test('serves the page on loopback, under a policy that allows no eval and nothing inline', async () => {
  const response = await fetch(url);
  expect(new URL(url).hostname).toBe('127.0.0.1');
  expect(await response.text()).toContain('<title>Tickframe');
  expect(response.headers.get('content-security-policy')).toContain("default-src 'self'");
  expect(response.headers.get('content-security-policy')).not.toContain('unsafe');
});

test.each(['missing.js', 'assets', '..%2Fserver%2Fmain.js', '%'])('has nothing at %s', async (path) => {
  expect((await fetch(url + path)).status).toBe(404);
});

test('takes no writes', async () => {
  expect((await fetch(url, { method: 'POST' })).status).toBe(405);
});

test('says why it cannot use a port', () => {
  expect(runOn('eighty')).toMatchObject({ status: 1, stderr: expect.stringContaining('PORT must be a number') });
  expect(runOn(new URL(url).port)).toMatchObject({ status: 1, stderr: expect.stringContaining('EADDRINUSE') });
});
