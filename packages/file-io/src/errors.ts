import { type ErrorCode, TickframeError } from '@tickframe/values';
import type { FileOptions } from './options.js';

export const MAX_CELL_BYTES = 16 * 2 ** 20;
export const MAX_COLUMNS = 16_384;
export const MAX_NESTING = 64;

/** A message that starts with the input's name and, when given, a `place` in it such as `line 3`. */
export function placedMessage({ name }: FileOptions, problem: string, place?: string): string {
  const where = [name, place].filter(Boolean).join(', ');
  return where === '' ? problem : `${where}: ${problem}`;
}

export function fileError(code: ErrorCode, options: FileOptions, problem: string, place?: string): TickframeError {
  return new TickframeError(code, placedMessage(options, problem, place));
}

/** A sentence that names an option, and its flag on the command line: `Set dateOrder (--date-order) to dmy or mdy.` */
export function settleWith(option: string, values: string): string {
  return `Set ${option} (--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}) to ${values}.`;
}
