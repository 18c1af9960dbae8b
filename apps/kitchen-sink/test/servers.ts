import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../dist/server/main.js', import.meta.url));
const CLI = fileURLToPath(new URL('../../cli/dist/cli.js', import.meta.url));

/** Runs a built server, and waits for the address that it prints. */
async function start(args, env = {}) {
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [printed] = await Promise.race([once(child.stdout, 'data'), exited]);
  const url = String(printed).match(/(http|ws):\S+/)?.[0];
  if (!url) throw new Error('The server did not start. Has `npm run build:js` been run?');
  async function stop() {
    child.kill();
    await exited;
  }
  return { url, stop };
}

export const startPageServer = () => start([MAIN], { PORT: '0' });
export const tickframeServe = (...args) => start([CLI, 'serve', ...args]);
