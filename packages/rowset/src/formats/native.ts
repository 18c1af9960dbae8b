import { BLOCK_LAST, BLOCK_SIZE, BLOCK_WORDS, MAX_ARRAY_SIZE } from '../containers/container.js';
import { wordsOf } from '../containers/conversions.js';
import { rangeError } from '../errors.js';
import { BlockList } from '../forms/block-list.js';
import { FormBuilder } from '../forms/form-builder.js';
import type { Form } from '../forms/form.js';
import { MAX_KEY, type RangeVisitor } from '../keys.js';
import { boundsOf } from '../runs/runs.js';
import { ByteReader, ByteWriter } from './bytes.js';

/*
 * Version 1: "TFRS", a version byte, the number of keys, and records in key order until they hold that many. Numbers
 * are varints, and `last` is the highest key that earlier records have covered, at first −1.
 *
 *   d         d > 0: the key last + d.
 *   0 n       n > 0: the n keys after last.
 *   0 0 b …   The whole of block b, as a bitmap of 8,192 bytes.
 *
 * A block is a bitmap when it has over 4,096 runs, so equal sets give equal bytes however they are stored.
 */
const MAGIC = 0x53524654;
const VERSION = 1;

export function writeNative(form: Form): Uint8Array {
  const out = new ByteWriter();
  out.uint32(MAGIC);
  out.uint8(VERSION);
  out.varint(form.size);
  let covered = -1;
  const writeRun: RangeVisitor = (first, last) => {
    out.varint(first - covered);
    if (last > first) {
      out.uint8(0);
      out.varint(last - first);
    }
    covered = last;
  };
  if (form instanceof BlockList) {
    const scratch = new Int32Array(BLOCK_WORDS);
    form.containers.forEach((container, entry) => {
      if (container === null || container.maxRuns <= MAX_ARRAY_SIZE) return;
      if (boundsOf(container).length <= 2 * MAX_ARRAY_SIZE) return;
      const base = form.firsts[entry];
      if (covered + 1 < base) form.forEachRange(covered + 1, base - 1, writeRun);
      out.uint16(0);
      out.varint(base / BLOCK_SIZE);
      out.bitmap(wordsOf(container, scratch));
      covered = base + BLOCK_LAST;
    });
  }
  if (covered < MAX_KEY) form.forEachRange(covered + 1, MAX_KEY, writeRun);
  return out.finish();
}

export function readNative(bytes: Uint8Array): Form {
  const input = new ByteReader(bytes, 'serialized RowSet');
  input.ensure(input.uint32() === MAGIC, 'it does not start with "TFRS"');
  const version = input.uint8();
  if (version !== VERSION) {
    throw rangeError('UNSUPPORTED', `This RowSet has format version ${version}, and this release reads ${VERSION}`);
  }
  const builder = new FormBuilder();
  let left = input.varint();
  for (let covered = -1; left > 0;) {
    const gap = input.varint();
    const length = gap > 0 ? 1 : input.varint();
    if (length > 0) {
      const distance = gap > 0 ? gap : length;
      input.ensure(distance <= MAX_KEY - covered, 'a key is above 2^53-1');
      covered += distance;
      builder.push(covered - (length - 1), covered);
      left -= length;
    } else {
      const base = input.varint() * BLOCK_SIZE;
      input.ensure(base > covered && base <= MAX_KEY, 'a block is out of order or too high');
      const bitmap = input.bitmap();
      covered = base + BLOCK_LAST;
      builder.flush().append(base, covered, bitmap.settled());
      left -= bitmap.size;
    }
  }
  input.ensure(left === 0, 'it holds more keys than it says');
  input.ensure(input.remaining === 0, 'bytes follow its end');
  return builder.build();
}
