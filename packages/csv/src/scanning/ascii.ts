export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const COLON = 58;

/** A leading U+FEFF in a cell is part of it. */
export const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}

/** Where the next line starts, given the line end at `at`. */
export function afterLineEnd(bytes: Uint8Array, at: number): number {
  return bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
}

/** The bytes up to and with their last line end. */
export function wholeLines(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > 0 && !isLineEnd(bytes[end - 1])) end--;
  return bytes.subarray(0, end);
}
