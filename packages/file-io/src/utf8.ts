// Checking UTF-8 with a TextDecoder would make a string of the whole file, and could not say where the fault is.
import { instantiate } from '@tickframe/chunk/internal';
import { UTF8_CHECK_BASE64 } from './utf8-check.js';

/** The memory of utf8-check.wat. A window is small enough to be checked while the nearest cache has it. */
const enum Window {
  Start = 64,
  Bytes = 16384,
}

const STEP_BYTES = 64;

type Checks = Record<'ascii' | 'utf8', (length: number) => number>;

let simd: { checks: Checks; memory: Uint8Array } | null | undefined;

/** Where the first byte beyond ASCII is, from `at` on. */
export function asciiEnd(bytes: Uint8Array, at: number): number {
  at = skipPassing('ascii', bytes, at);
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const last = bytes.length - 16; at <= last; at += 16) {
    const low = words.getInt32(at, true) | words.getInt32(at + 4, true);
    if (((low | words.getInt32(at + 8, true) | words.getInt32(at + 12, true)) & 0x80808080) !== 0) break;
  }
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at;
}

/** Where the whole and valid characters from `at` on end. */
export function utf8End(bytes: Uint8Array, at: number): number {
  at = skipPassing('utf8', bytes, at);
  while (at < bytes.length) {
    const lead = bytes[at];
    if (lead < 0x80) at++;
    else if (validLength(bytes, at) === lengthOf(lead)) at += lengthOf(lead);
    else break;
  }
  return at;
}

/** Whether the bytes from `at` to the end are the start of a character. */
export function isCutSequence(bytes: Uint8Array, at: number): boolean {
  return at < bytes.length && at + validLength(bytes, at) === bytes.length;
}

/** The start of a character up to which WebAssembly finds nothing wrong. That is `at` for a short input, or without it. */
function skipPassing(check: keyof Checks, bytes: Uint8Array, at: number): number {
  if (bytes.length - at < Window.Bytes) return at;
  if (simd === undefined) {
    const checks = instantiate<Checks>(UTF8_CHECK_BASE64);
    simd = checks && { checks, memory: new Uint8Array(checks.memory.buffer) };
  }
  while (simd !== null && bytes.length - at >= STEP_BYTES) {
    const length = Math.min(Window.Bytes, (bytes.length - at) & -STEP_BYTES);
    simd.memory.set(bytes.subarray(at, at + length), Window.Start);
    const passed = simd.checks[check](length);
    at += passed;
    // The last character may be cut, so it is looked at again.
    if (passed > 0 && bytes[at - 1] >= 0x80) while (bytes[--at] < 0xc0);
    if (passed < length) break;
  }
  return at;
}

function lengthOf(lead: number): number {
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** How many bytes of the character at `at` are there and right. Overlong forms and surrogates are not. */
function validLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= least && bytes[at + 1] <= most)) return 1;
  let length = 2;
  while (length < lengthOf(lead) && (bytes[at + length] & 0xc0) === 0x80) length++;
  return length;
}
