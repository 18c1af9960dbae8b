import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, onTestFinished } from 'vitest';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const AS_TERMINAL = 'data:text/javascript,process.stdout.isTTY = true';

export const folder = mkdtempSync(join(tmpdir(), 'tickframe-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function file(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** Starts the built command. `out` and `err` grow as it writes. */
export function start(args, { isTerminal = false } = {}) {
  const preload = isTerminal ? ['--import', AS_TERMINAL] : [];
  const child = spawn(process.execPath, [...preload, CLI, ...args], { cwd: folder, env: { TERM: 'xterm' } });
  const state = { child, out: '', err: '', status: once(child, 'close').then(([status]) => status) };
  child.stdout.setEncoding('utf8').on('data', (text) => (state.out += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (state.err += text));
  onTestFinished(() => void child.kill());
  return state;
}

export async function run(args, { input = undefined, isTerminal = false } = {}) {
  const state = start(args, { isTerminal });
  state.child.stdin.end(input);
  return { status: await state.status, out: state.out, err: state.err };
}
