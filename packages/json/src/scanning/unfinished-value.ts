import { BACKSLASH, CLOSE_LIST, CLOSE_OBJECT, COLON, COMMA, OPEN_LIST, OPEN_OBJECT, QUOTE } from './scanner.js';

/**
 * Follows the quotes and brackets of a long value as its bytes arrive. It sees each byte once and builds nothing, so a value
 * is scanned only when it is whole, and one that has no end is refused at the cost of one pass.
 */
export class UnfinishedValue {
  /** Whether the value has ended, or is sure to be refused by the scanner. */
  isReady = false;
  /** Where the last member or item of the value starts, with its key if it has one. */
  memberStart = 1;
  /** How long that member is so far, without its key and the white space after it. */
  memberLength = 0;
  private valueStart = 1;
  private at = 0;
  private depth = 0;
  private isInText = false;

  /** `bytes` start with the value. It stops at a member of more than `memberLimit` bytes. */
  follow(bytes: Uint8Array, memberLimit: number): void {
    let { at, depth, isInText, isReady, valueStart } = this;
    let end = valueStart + this.memberLength;
    for (; at < bytes.length && !isReady; at++) {
      const byte = bytes[at];
      if (isInText) {
        if (byte === BACKSLASH) at++;
        else if (byte === QUOTE) isInText = false;
        isReady = byte < 0x20 || (!isInText && depth === 0);
      } else if (byte <= 0x20) {
        continue;
      } else if (byte === QUOTE) {
        isInText = true;
      } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
        depth++;
      } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
        if ((isReady = --depth <= 0)) break;
      } else if (depth <= 1 && (byte === COMMA || byte === COLON)) {
        if ((isReady = depth === 0) || end - valueStart > memberLimit) break;
        valueStart = at + 1;
        if (byte === COMMA) this.memberStart = valueStart;
      }
      end = at + 1;
    }
    Object.assign(this, { at, depth, isInText, isReady, valueStart, memberLength: end - valueStart });
  }

  /** Whether the last member has a key, which is then at `memberStart`. */
  get hasKey(): boolean {
    return this.valueStart > this.memberStart;
  }
}
