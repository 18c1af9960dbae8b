/** An enum, since the build turns constants into variables, which a hot loop has to load and check at each use. */
export const enum Byte {
  Tab = 9,
  Lf = 10,
  Cr = 13,
  Space = 32,
  Quote = 34,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Colon = 58,
  N = 78,
  T = 84,
  Z = 90,
  Backslash = 92,
  Bar = 124,
}

/** Cells are read four bytes at a time, so a buffer must have this much room after its last one. */
export const SLACK = 8;

/** A leading U+FEFF in a cell is part of it. */
export const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

export function isLineEnd(byte: number): boolean {
  return byte === Byte.Lf || byte === Byte.Cr;
}

/** Where the next line starts, given the line end at `at`. */
export function afterLineEnd(bytes: Uint8Array, at: number): number {
  return bytes[at] === Byte.Cr && bytes[at + 1] === Byte.Lf ? at + 2 : at + 1;
}

/** Where the line after the one at `at` starts. */
export function nextLine(bytes: Uint8Array, at: number): number {
  while (!isLineEnd(bytes[at])) at++;
  return afterLineEnd(bytes, at);
}

/** The start of the line at `at` as text, for a message or a test of how it begins. */
export function lineText(bytes: Uint8Array, at: number): string {
  return /^[^\r\n]*/.exec(utf8.decode(bytes.subarray(at, at + 200)))![0];
}

/** The bytes up to and with their last line end. */
export function wholeLines(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > 0 && !isLineEnd(bytes[end - 1])) end--;
  return bytes.subarray(0, end);
}
