import { messageOf, TickframeError } from '@tickframe/values';
import { fileError, settleWith } from '../errors.js';
import type { FileOptions } from '../options.js';

export function damaged(problem: string): TickframeError {
  return new TickframeError('MALFORMED_INPUT', `The file is cut short or damaged (${problem})`);
}

export function unsupportedType(name: string): TickframeError {
  const remedy = settleWith('dropColumns', 'leave the column out');
  return new TickframeError('UNSUPPORTED', `No column type holds ${name}. ${remedy}`);
}

/** What `read` gives. Its errors get the file and the place, and those of a decoding library count as damage. */
export function explain<T>(options: FileOptions, place: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { code, message } = error instanceof TickframeError ? error : damaged(messageOf(error));
    throw fileError(code, options, message, place);
  }
}
