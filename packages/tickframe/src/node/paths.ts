import { fileURLToPath } from 'node:url';
import { getSystemErrorMap } from 'node:util';
import { TickframeError } from '@tickframe/values';

export function pathOf(target: unknown): string | undefined {
  return typeof target === 'string' ? target : target instanceof URL ? fileURLToPath(target) : undefined;
}

/** A failure of the system as an `IO_FAILED` that names the file. Any other error stays as it is. */
export function ioError(error: unknown, action: 'read' | 'write', name: string): unknown {
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException | null)?.errno ?? 0);
  if (reason === undefined) return error;
  const text = reason[0] === 'EISDIR' ? 'it is a directory' : reason[1];
  return new TickframeError('IO_FAILED', `Cannot ${action} ${name}: ${text}`, { cause: error });
}
