import { decimalText, grown } from '@tickframe/chunk/internal';
import { laneOf } from '@tickframe/column-source';
import { type ColumnType, type Comparator, comparatorOf } from '@tickframe/values';
import { EngineOperator } from '../engine-operator.js';
import { inBatches } from '../large-state.js';
import type { GroupedRows } from '../operator.js';

/** The least and greatest value of each group, for sources that never remove. Both are null for an empty group. */
export type RunningExtremes = EngineOperator & Record<'min' | 'max', (slot: number) => unknown>;

export function runningExtremesOf(type: ColumnType): RunningExtremes {
  if (type === 'decimal') return new DecimalExtremes();
  const lane = laneOf(type);
  return lane === 'float64'
    ? new NumberExtremes()
    : lane === 'int64'
      ? new LongExtremes()
      : new ValueExtremes(comparatorOf(type));
}

/** A NaN makes both ends NaN. */
class NumberExtremes extends EngineOperator {
  /** The least and then the greatest, side by side so that a row costs one cache miss. */
  private ends = new Float64Array(0);

  grow(slotLimit: number): void {
    const before = this.ends.length >> 1;
    if (slotLimit <= before) return;
    this.ends = grown(this.ends, 2 * Math.max(slotLimit, 2 * before));
    for (let slot = before; slot < this.ends.length >> 1; slot++) this.release(slot);
  }

  add({ size, slots, inputs: [{ float64: values, nulls }] }: GroupedRows): void {
    inBatches(this.ends, 2, slots, 0, size, (start, end) => takeNumbers(this.ends, slots, values, nulls, start, end));
  }

  release(slot: number): void {
    this.ends[2 * slot] = Infinity;
    this.ends[2 * slot + 1] = -Infinity;
  }

  min(slot: number): number | null {
    return this.ends[2 * slot] > this.ends[2 * slot + 1] ? null : this.ends[2 * slot];
  }

  max(slot: number): number | null {
    return this.ends[2 * slot] > this.ends[2 * slot + 1] ? null : this.ends[2 * slot + 1];
  }
}

/** Compares by halves, so that no row makes a bigint. */
class LongExtremes extends EngineOperator {
  /** The halves of the least and then those of the greatest. An empty group has the two the wrong way round. */
  private ends = new Int32Array(0);
  private longs = new BigInt64Array(0);

  grow(slotLimit: number): void {
    const before = this.ends.length >> 2;
    if (slotLimit <= before) return;
    this.ends = grown(this.ends, 4 * Math.max(slotLimit, 2 * before));
    this.longs = new BigInt64Array(this.ends.buffer);
    for (let slot = before; slot < this.ends.length >> 2; slot++) this.release(slot);
  }

  add({ size, slots, inputs: [{ halves, nulls }] }: GroupedRows): void {
    takeLongs(this.ends, slots, halves, nulls, size);
  }

  release(slot: number): void {
    const { ends } = this;
    ends[4 * slot] = -1;
    ends[4 * slot + 1] = 2 ** 31 - 1;
    ends[4 * slot + 2] = 0;
    ends[4 * slot + 3] = -(2 ** 31);
  }

  min(slot: number): bigint | null {
    return this.longs[2 * slot] > this.longs[2 * slot + 1] ? null : this.longs[2 * slot];
  }

  max(slot: number): bigint | null {
    return this.longs[2 * slot] > this.longs[2 * slot + 1] ? null : this.longs[2 * slot + 1];
  }
}

class ValueExtremes extends EngineOperator {
  private readonly least: unknown[] = [];
  private readonly greatest: unknown[] = [];

  constructor(private readonly compare: Comparator<unknown>) {
    super();
  }

  grow(slotLimit: number): void {
    while (this.least.length < slotLimit) this.release(this.least.length);
  }

  add({ size, slots, inputs: [chunk] }: GroupedRows): void {
    for (let i = 0; i < size; i++) this.take(slots[i], chunk.get(i));
  }

  take(slot: number, value: unknown): void {
    const { least, greatest, compare } = this;
    if (value === null) return;
    if (least[slot] === null || compare(value, least[slot]) < 0) least[slot] = value;
    if (greatest[slot] === null || compare(value, greatest[slot]) > 0) greatest[slot] = value;
  }

  release(slot: number): void {
    this.least[slot] = this.greatest[slot] = null;
  }

  min(slot: number): unknown {
    return this.least[slot];
  }

  max(slot: number): unknown {
    return this.greatest[slot];
  }
}

/** Decimals that come as words and those that come as text have ends of their own, which meet when they are read. */
class DecimalExtremes extends EngineOperator {
  private readonly words = new NumberExtremes();
  private texts: ValueExtremes | null = null;
  private slotLimit = 0;

  grow(slotLimit: number): void {
    this.words.grow((this.slotLimit = slotLimit));
    this.texts?.grow(slotLimit);
  }

  add(rows: GroupedRows): void {
    if (rows.inputs[0].scale >= 0) return this.words.add(rows);
    (this.texts ??= new ValueExtremes(comparatorOf('decimal'))).grow(this.slotLimit);
    this.texts.add(rows);
  }

  release(slot: number): void {
    this.words.release(slot);
    this.texts?.release(slot);
  }

  min(slot: number): unknown {
    return this.end(slot, 'min');
  }

  max(slot: number): unknown {
    return this.end(slot, 'max');
  }

  private end(slot: number, which: 'min' | 'max'): unknown {
    const word = this.words[which](slot);
    const text = word === null ? null : decimalText(word);
    this.texts?.take(slot, text);
    return this.texts === null ? text : this.texts[which](slot);
  }
}

function takeNumbers(
  ends: Float64Array,
  slots: Int32Array,
  values: Float64Array,
  nulls: Uint8Array | null,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) {
    const at = slots[i] << 1;
    const value = values[i];
    if ((value >= ends[at] && value <= ends[at | 1]) || (nulls !== null && nulls[i] !== 0)) continue;
    // Adding zero turns −0 into +0, so that the order of arrival cannot show.
    ends[at] = Math.min(ends[at], value + 0);
    ends[at | 1] = Math.max(ends[at | 1], value + 0);
  }
}

function takeLongs(
  ends: Int32Array,
  slots: Int32Array,
  halves: Int32Array,
  nulls: Uint8Array | null,
  size: number,
): void {
  for (let i = 0; i < size; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const at = slots[i] << 2;
    const low = halves[i << 1];
    const high = halves[(i << 1) | 1];
    if (high < ends[at | 1] || (high === ends[at | 1] && low >>> 0 < ends[at] >>> 0)) {
      ends[at] = low;
      ends[at | 1] = high;
    }
    if (high > ends[at | 3] || (high === ends[at | 3] && low >>> 0 > ends[at | 2] >>> 0)) {
      ends[at | 2] = low;
      ends[at | 3] = high;
    }
  }
}
