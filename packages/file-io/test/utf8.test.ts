import { isUtf8 } from 'node:buffer';
import { expect, it } from 'vitest';
import { asciiEnd, utf8End } from '../src/utf8.js';

// Long enough for WebAssembly, which takes windows of 16,384 bytes in steps of 16 or 64.
const LENGTH = 33_000;
const PLACES = [0, 1, 13, 14, 15, 16, 63, 64, 16_381, 16_382, 16_383, 16_384, 32_767, 32_959, 32_996];
const EDGES = [0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef];

it.each(PLACES)('finds the first byte beyond ASCII at %i', (place) => {
  const bytes = new Uint8Array(LENGTH).fill(0x7f);
  expect(asciiEnd(bytes, 0)).toBe(LENGTH);
  bytes[place] = 0x80;
  expect(asciiEnd(bytes, 0)).toBe(place);
});

it.each(PLACES)('agrees with Node on where valid UTF-8 ends, for each kind of sequence at %i', (place) => {
  const bytes = new Uint8Array(LENGTH).fill(0x41);
  const wrong = [];
  for (const lead of [...EDGES, 0xf0, 0xf1, 0xf4, 0xf5, 0xff]) {
    for (const second of EDGES) {
      for (const rest of ['4141', '8041', '80bf', '80c2']) {
        const four = Buffer.from([lead, second, ...Buffer.from(rest, 'hex')]);
        bytes.set(four, place);
        const valid = [4, 3, 2, 1, 0].find((length) => isUtf8(four.subarray(0, length)));
        if (utf8End(bytes, 0) !== (valid === 4 ? LENGTH : place + valid)) wrong.push(four.toString('hex'));
      }
    }
  }
  expect(wrong).toEqual([]);
});

it('stops before a character that is cut, in text without ASCII', () => {
  const bytes = new TextEncoder().encode('é東😀'.repeat(4000));
  for (let length = 32_700; length < 32_900; length++) {
    const whole = length - (length % 9) + [0, 2, 5].findLast((end) => end <= length % 9);
    expect(utf8End(bytes.subarray(0, length), 0)).toBe(whole);
  }
});
