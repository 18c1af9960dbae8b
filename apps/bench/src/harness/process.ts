import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface Ending {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
  /** Whether it was killed for taking too long. */
  readonly isLate: boolean;
}

/** Runs a measuring script in a fresh process, and waits for it. */
export function runScript(script: URL, args: readonly string[], seconds: number, env = process.env): Ending {
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    ['--expose-gc', '--max-old-space-size=8192', fileURLToPath(script), ...args],
    { env, encoding: 'utf8', timeout: 1000 * seconds, killSignal: 'SIGKILL' },
  );
  return { status, stdout, stderr, isLate: (error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT' };
}
