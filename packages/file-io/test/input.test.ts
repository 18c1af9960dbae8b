import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { allBytes, utf8Of } from '../src/index.js';

async function* split(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
}

async function textOf(input, options?) {
  let text = '';
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  for await (const piece of utf8Of(input, options)) text += decoder.decode(piece);
  return text;
}

const TEXT = 'name\nZoë, 東京 😀\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('input', () => {
  it('takes text, bytes, Blobs and streams', async () => {
    const bytes = new TextEncoder().encode(TEXT);
    for (const input of [TEXT, bytes, bytes.buffer, new Blob([TEXT]), new Blob([TEXT]).stream(), split(TEXT, 1)]) {
      expect(await allBytes(input)).toEqual(bytes);
    }
    await expect(allBytes(5)).rejects.toThrow('must be text, bytes, a Blob or a stream');
  });

  it.each([
    ['UTF-8', Buffer.from(TEXT), TEXT],
    ['marked UTF-8', Buffer.from(`\ufeff${TEXT}`), TEXT],
    ['UTF-16', utf16(`\ufeff${TEXT}`), TEXT],
    ['unmarked UTF-16', utf16(TEXT), TEXT],
    ['big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16(), TEXT],
    ['Windows-1252', Buffer.from('a\n\x80 5, caf\xe9', 'latin1'), 'a\n€ 5, café'],
    ['Windows-1252 with one accent, at the end', Buffer.from('caf\xe9', 'latin1'), 'café'],
    ['gzip', gzipSync(utf16(`\ufeff${TEXT}`)), TEXT],
    ['nothing', Buffer.alloc(0), ''],
  ])('reads %s in pieces of any size', async (_, bytes, text) => {
    for (const size of [1, 2, 3, 5, 100]) expect(await textOf(split(bytes, size))).toBe(text);
  });

  it('refuses to guess at other encodings', async () => {
    const russian = Buffer.from('a\n\xcc\xee\xf1\xea\xe2\xe0', 'latin1');
    await expect(textOf(split(russian, 1))).rejects.toThrow(/offset 2: .*--encoding/);
    expect(await textOf(russian, { encoding: 'windows-1251' })).toBe('a\nМосква');
    await expect(textOf(russian, { encoding: 'klingon' })).rejects.toThrow('not a known encoding');
  });

  it('names a stray byte that comes before the first UTF-8 character', async () => {
    const bytes = Buffer.concat([Buffer.from('a\nZo\xeb, ', 'latin1'), Buffer.from('Müller')]);
    for (const size of [1, 100]) {
      await expect(textOf(split(bytes, size))).rejects.toThrow('offset 8: The byte at offset 4 is not UTF-8');
    }
  });

  it('says where the input is damaged', async () => {
    await expect(textOf(Buffer.from([0xc3, 0xa9, 0x61, 0xff]), { name: 'a.csv' })).rejects.toThrow('a.csv, offset 3');
    await expect(textOf(Buffer.from('é東').subarray(0, 4))).rejects.toThrow('middle of a character');
    await expect(textOf(gzipSync(TEXT).subarray(0, 20))).rejects.toThrow('gzip data is cut short');
  });

  it('reports progress, and closes a stream that is left early', async () => {
    const seen = [];
    const stream = split(Buffer.from(TEXT), 4);
    const pieces = utf8Of(stream, { onProgress: (bytes) => seen.push(bytes) });
    await pieces.next();
    await pieces.return();
    expect(seen).toEqual([4]);
    expect((await stream.next()).done).toBe(true);
  });
});
