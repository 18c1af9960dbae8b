import { readFileSync } from 'node:fs';
import { TickframeError } from '@tickframe/values';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { unpackSnappy } from '../src/typed/compression/snappy.js';
import { Workspace } from '../src/typed/compression/workspace.js';
import { unpackZstd } from '../src/typed/compression/zstd.js';
import { mixedBytes } from './mixed-bytes.js';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const plain = mixedBytes();

afterEach(() => vi.unstubAllGlobals());

/** How many damaged copies are refused. The others must keep within the length. */
function refusalsOf(packed, unpack) {
  let refusals = 0;
  for (let at = 0; at < packed.length; at += 29) {
    const copy = Uint8Array.from(packed);
    copy[at] ^= 1 << (at % 8);
    let result;
    try {
      result = unpack(copy);
    } catch (error) {
      expect(error).toBeInstanceOf(TickframeError);
      refusals++;
      continue;
    }
    expect(result.length).toBeLessThanOrEqual(plain.length);
  }
  return refusals;
}

describe.each([true, false])('Zstandard, with WebAssembly: %s', (hasWasm) => {
  function workspace() {
    if (!hasWasm) vi.stubGlobal('WebAssembly', undefined);
    const made = new Workspace();
    expect(made.heapFor(plain.length).loops !== null).toBe(hasWasm);
    return made;
  }

  it.each(['fast', 'default', 'best', 'flushed'])('unpacks the %s form', (name) => {
    expect(plain.equals(unpackZstd(fixture(`mixed-${name}.zst`), plain.length, workspace()))).toBe(true);
  });

  it('joins frames, and passes over those that hold no data', () => {
    const skippable = Buffer.from('532a4d1802000000ffff', 'hex');
    const packed = Buffer.concat([fixture('mixed-best.zst'), skippable, fixture('mixed-fast.zst')]);
    expect(Buffer.concat([plain, plain]).equals(unpackZstd(packed, 2 * plain.length, workspace()))).toBe(true);
  });

  it('refuses data that is cut, damaged or longer than it was said to be', () => {
    const [packed, space] = [fixture('mixed-default.zst'), workspace()];
    for (const end of [3, 12, 900, packed.length - 1]) {
      expect(() => unpackZstd(packed.subarray(0, end), plain.length, space)).toThrow('cut short or damaged');
    }
    expect(() => unpackZstd(packed, plain.length - 1, space)).toThrow('cut short or damaged');
    expect(() => unpackZstd(packed, 2 ** 30, space)).toThrow('too short for its length');
    expect(refusalsOf(packed, (bytes) => unpackZstd(bytes, plain.length, space))).toBeGreaterThan(20);
  });
});

describe('Snappy', () => {
  const space = new Workspace();
  const unpack = (packed, length = plain.length) => unpackSnappy(packed, length, space, () => expect.unreachable());

  it('unpacks literals and matches of every kind', () => {
    expect(plain.equals(unpack(fixture('mixed.snappy')))).toBe(true);
    // Two literals, then five bytes from a distance that is given in four bytes.
    expect([...unpack(Uint8Array.of(7, 1 << 2, 8, 9, (4 << 2) | 3, 2, 0, 0, 0), 7)]).toEqual([8, 9, 8, 9, 8, 9, 8]);
  });

  it('refuses data that is cut, damaged or of another length', () => {
    const packed = fixture('mixed.snappy');
    expect(() => unpack(packed.subarray(0, -1))).toThrow('cut short or damaged');
    for (const length of [plain.length - 1, plain.length + 1, 2 ** 30]) {
      expect(() => unpack(packed, length)).toThrow('cut short or damaged');
    }
    expect(refusalsOf(packed, unpack)).toBeGreaterThan(20);
  });
});

it('replaces a heap that is too small, and leaves the old one attached', () => {
  const space = new Workspace();
  const { bytes } = space.heapFor(100_000);
  expect(space.heapFor(2 ** 24).bytes.length).toBeGreaterThan(2 ** 24);
  expect(bytes.length).toBeGreaterThan(100_000);
});
