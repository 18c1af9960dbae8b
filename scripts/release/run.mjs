import { spawnSync } from 'node:child_process';

// A parent npm or pnpm passes its project's location on, which would mislead an install made elsewhere.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_prefix|user_agent))/.test(name),
  ),
);

/** Runs a command and returns what it printed. A failure throws, with all of its output. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed in ${cwd}\n${error ?? stdout + stderr}`);
  return stdout;
}
