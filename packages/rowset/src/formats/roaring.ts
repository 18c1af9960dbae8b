import { BLOCK_LAST, BLOCK_SIZE, BLOCK_WORDS, type Container, MAX_ARRAY_SIZE } from '../containers/container.js';
import { containerOfOffsets, containerOfRuns, offsetsOf, wordsOf } from '../containers/conversions.js';
import { TinyContainer } from '../containers/tiny-container.js';
import { rangeError } from '../errors.js';
import { BlockList } from '../forms/block-list.js';
import type { Form } from '../forms/form.js';
import { MAX_KEY } from '../keys.js';
import { type Bounds, pushRun } from '../runs/bounds.js';
import { boundsOf } from '../runs/runs.js';
import { BITMAP_BYTES, ByteReader, ByteWriter } from './bytes.js';

/*
 * The portable Roaring format. A 32-bit bitmap is a cookie, the number and size of each block, their offsets, and their
 * containers. The 64-bit format is a count of buckets, each a 32-bit bitmap after the high half of its keys.
 */
const COOKIE_WITHOUT_RUNS = 12346;
const COOKIE_WITH_RUNS = 12347;
/** A bitmap with runs lists offsets only from this many blocks on. */
const MIN_BLOCKS_WITH_OFFSETS = 4;
const BUCKET_SIZE = 2 ** 32;
const MIN_BUCKET_BYTES = 12;
/** The format spends 14 bytes on each full block, so a long range cannot be written. */
const MAX_BLOCKS = 2 ** 24;

interface Block {
  readonly base: number;
  readonly container: Container;
  /** Its runs, when they are the smallest way to write it. */
  readonly runs: Bounds | null;
}

export function writeRoaring(form: Form): Uint8Array {
  const { firsts, lasts, containers } = BlockList.from(form);
  const count = firsts.reduce((sum, first, entry) => sum + (lasts[entry] - first + 1) / BLOCK_SIZE, 0);
  if (count > MAX_BLOCKS) {
    throw rangeError(
      'LIMIT_EXCEEDED',
      `Roaring output is limited to 2^24 blocks, and this set has ${count}. Use serialize()`,
    );
  }
  const out = new ByteWriter();
  out.reserve(8);
  let buckets = 0;
  let bucket: Block[] = [];
  const flush = (): void => {
    if (bucket.length === 0) return;
    out.uint32(Math.floor(bucket[0].base / BUCKET_SIZE));
    writeBitmap(out, bucket);
    out.setUint32(0, ++buckets);
    bucket = [];
  };
  containers.forEach((held, entry) => {
    const container = held ?? new TinyContainer(0, BLOCK_LAST);
    const bounds = boundsOf(container);
    const runs = 2 + 2 * bounds.length < Math.min(2 * container.size, BITMAP_BYTES) ? bounds : null;
    for (let base = firsts[entry]; base < lasts[entry]; base += BLOCK_SIZE) {
      if (bucket.length > 0 && Math.floor(base / BUCKET_SIZE) > bucket[0].base / BUCKET_SIZE) flush();
      bucket.push({ base, container, runs });
    }
  });
  flush();
  return out.finish();
}

function writeBitmap(out: ByteWriter, blocks: Block[]): void {
  const start = out.length;
  const hasRuns = blocks.some(({ runs }) => runs !== null);
  if (hasRuns) {
    out.uint16(COOKIE_WITH_RUNS);
    out.uint16(blocks.length - 1);
    for (let i = 0; i < blocks.length; i += 8) {
      out.uint8(blocks.slice(i, i + 8).reduce((bits, { runs }, bit) => (runs === null ? bits : bits | (1 << bit)), 0));
    }
  } else {
    out.uint32(COOKIE_WITHOUT_RUNS);
    out.uint32(blocks.length);
  }
  for (const { base, container } of blocks) {
    out.uint16(base >>> 16);
    out.uint16(container.size - 1);
  }
  const offsets = hasRuns && blocks.length < MIN_BLOCKS_WITH_OFFSETS ? -1 : out.reserve(4 * blocks.length);
  blocks.forEach((block, i) => {
    if (offsets >= 0) out.setUint32(offsets + 4 * i, out.length - start);
    writeContainer(out, block);
  });
}

const scratchWords = /* @__PURE__ */ new Int32Array(BLOCK_WORDS);
const scratchOffsets = /* @__PURE__ */ new Uint16Array(MAX_ARRAY_SIZE);

function writeContainer(out: ByteWriter, { container, runs }: Block): void {
  if (runs !== null) {
    out.uint16(runs.length / 2);
    for (let at = 0; at < runs.length; at += 2) {
      out.uint16(runs[at]);
      out.uint16(runs[at + 1] - runs[at]);
    }
  } else if (container.size > MAX_ARRAY_SIZE) {
    out.bitmap(wordsOf(container, scratchWords));
  } else {
    const offsets = offsetsOf(container, scratchOffsets);
    for (let i = 0; i < container.size; i++) out.uint16(offsets[i]);
  }
}

export function readRoaring(bytes: Uint8Array): Form {
  const input = new ByteReader(bytes, 'Roaring bitmap');
  const blocks = new BlockList();
  const head = input.uint32();
  const countFits = input.uint32() === 0 && head * MIN_BUCKET_BYTES <= input.remaining;
  // A count of buckets can look like a cookie, but no 32-bit bitmap is long enough for its cookie to pass as a count.
  if (countFits) {
    for (let i = 0, previous = -1; i < head; i++) {
      const base = input.uint32() * BUCKET_SIZE;
      input.ensure(base > previous, 'buckets are out of order');
      readBitmap(input, (previous = base), blocks);
    }
  } else {
    input.at = 0;
    readBitmap(input, 0, blocks);
  }
  input.ensure(input.remaining === 0, 'bytes follow its end');
  return blocks.settled();
}

function readBitmap(input: ByteReader, bucketBase: number, blocks: BlockList): void {
  const { view, at: start } = input;
  const cookie = input.uint32();
  const hasRuns = (cookie & 0xffff) === COOKIE_WITH_RUNS;
  input.ensure(hasRuns || cookie === COOKIE_WITHOUT_RUNS, 'it is cut short or has no cookie');
  const count = hasRuns ? (cookie >>> 16) + 1 : input.uint32();
  const runFlags = input.skip(hasRuns ? Math.ceil(count / 8) : 0);
  const headers = input.skip(4 * count);
  const offsets = hasRuns && count < MIN_BLOCKS_WITH_OFFSETS ? -1 : input.skip(4 * count);
  for (let i = 0, previous = -1; i < count; i++) {
    const base = bucketBase + view.getUint16(headers + 4 * i, true) * BLOCK_SIZE;
    const size = view.getUint16(headers + 4 * i + 2, true) + 1;
    input.ensure(base <= MAX_KEY, 'a key is above 2^53-1');
    input.ensure(base > previous, 'blocks are out of order');
    input.ensure(offsets < 0 || view.getUint32(offsets + 4 * i, true) === input.at - start, 'an offset is wrong');
    const isRuns = hasRuns && ((view.getUint8(runFlags + (i >> 3)) >> (i & 7)) & 1) === 1;
    const container = isRuns ? readRuns(input) : size > MAX_ARRAY_SIZE ? input.bitmap() : readOffsets(input, size);
    input.ensure(container.size === size, 'a block has the wrong number of keys');
    blocks.append((previous = base), base + BLOCK_LAST, container);
  }
}

function readRuns(input: ByteReader): Container {
  const bounds: number[] = [];
  for (let left = input.uint16(), previous = -1; left > 0; left--) {
    const first = input.uint16();
    const last = first + input.uint16();
    input.ensure(first > previous && last <= BLOCK_LAST, 'runs overlap or leave their block');
    pushRun(bounds, first, (previous = last));
  }
  return containerOfRuns(bounds);
}

function readOffsets(input: ByteReader, size: number): Container {
  for (let i = 0; i < size; i++) {
    scratchOffsets[i] = input.uint16();
    input.ensure(i === 0 || scratchOffsets[i] > scratchOffsets[i - 1], 'keys are out of order');
  }
  return containerOfOffsets(scratchOffsets, size);
}
