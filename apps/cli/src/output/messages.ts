import { getSystemErrorMap } from 'node:util';
import { printable } from '@tickframe/table/internal';

const CLEAR_LINE = '\r\x1b[K';
const QUIET_MILLIS = 500;
const PROGRESS_MILLIS = 100;

/** Text with its control characters as escapes, other than line feeds and tabs. */
export function forTerminal(text: string): string {
  return text.replace(/[^\n\t]+/g, printable);
}

/** Writes to standard error, over any progress. */
export function say(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}tickframe: ${forTerminal(message)}\n`);
}

/** A failure of the system in plain words, as `Cannot ${action}: …`. Any other error stays as it is. */
export function explained(error: unknown, action: string): unknown {
  const [code, reason] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
  if (code === undefined) return error;
  return new Error(`Cannot ${action}: ${code === 'EISDIR' ? 'it is a directory' : reason}`);
}

/** Shows how far a long read has come, if standard error is a terminal. `total` gives 0 when it is not known. */
export function showProgress(total: () => number): { update(bytes: number): void; clear(): void } {
  let due = process.stderr.isTTY ? performance.now() + QUIET_MILLIS : Infinity;
  let isShown = false;
  return {
    update(bytes) {
      if (performance.now() < due) return;
      due = performance.now() + PROGRESS_MILLIS;
      isShown = true;
      const size = total();
      const share = size >= bytes ? ` of ${megabytes(size)} (${Math.floor((100 * bytes) / size)}%)` : '';
      process.stderr.write(`${CLEAR_LINE}Reading: ${megabytes(bytes)}${share}`);
    },
    clear() {
      if (isShown) process.stderr.write(CLEAR_LINE);
    },
  };
}

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}
