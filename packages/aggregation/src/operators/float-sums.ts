import { grown } from '@tickframe/chunk';
import type { AggregationOperator, GroupedRows } from '../operator.js';
import { fromFixedPoint, toFixedPoint } from './fixed-point.js';

/** What two doubles could not hold. NaN and infinities are counted, since adding them could not be undone. */
interface Spill {
  units: bigint;
  nans: number;
  above: number;
  below: number;
}

const LOW = 1;
const COUNT = 2;
const STRIDE = 3;

/**
 * Exact sums of doubles, so a value that has been removed leaves no trace. A slot is a high double plus a low one that
 * takes each rounding error. A value that would make the low one round too goes to the slot's spill.
 */
export class FloatSums implements AggregationOperator {
  private state = new Float64Array(0);
  private readonly spills = new Map<number, Spill>();
  private widened = new Float64Array(0);

  grow(slotLimit: number): void {
    this.state = grown(this.state, STRIDE * slotLimit);
  }

  add(rows: GroupedRows): void {
    this.accumulate(rows, 1);
  }

  remove(rows: GroupedRows): void {
    this.accumulate(rows, -1);
  }

  release(slot: number): void {
    this.state.fill(0, STRIDE * slot, STRIDE * (slot + 1));
    this.spills.delete(slot);
  }

  /** How many values are not null. */
  count(slot: number): number {
    return this.state[STRIDE * slot + COUNT];
  }

  /** The sum over `divisor`, a whole number. It is finite whenever the true quotient is. */
  quotient(slot: number, divisor: number): number {
    const sum = this.state[STRIDE * slot] + this.state[STRIDE * slot + LOW];
    const isPlain = (this.spills.size === 0 || !this.spills.has(slot)) && sum - sum === 0;
    return isPlain ? sum / divisor : this.spilledQuotient(slot, divisor);
  }

  private accumulate({ size, slots, onlySlot, inputs: [chunk] }: GroupedRows, sign: number): void {
    let values = chunk.float64;
    if (chunk.lane === 'int32') (values = this.widened = grown(this.widened, size)).set(chunk.int32.subarray(0, size));
    const { state } = this;
    const { nulls } = chunk;
    for (let i = 0; i < size; i++) {
      i =
        onlySlot >= 0
          ? addToOne(state, STRIDE * onlySlot, values, nulls, i, size, sign)
          : addToMany(state, slots, values, nulls, i, size, sign);
      if (i < size) this.spill(slots[i], values[i], sign);
    }
  }

  private spill(slot: number, value: number, sign: number): void {
    const spill = this.spillOf(slot);
    this.state[STRIDE * slot + COUNT] += sign;
    if (Number.isFinite(value)) spill.units += toFixedPoint(sign * value);
    else spill[value > 0 ? 'above' : value < 0 ? 'below' : 'nans'] += sign;
  }

  private spillOf(slot: number): Spill {
    let spill = this.spills.get(slot);
    if (spill === undefined) this.spills.set(slot, (spill = { units: 0n, nans: 0, above: 0, below: 0 }));
    return spill;
  }

  /** Also moves what it can back into the two doubles, so that a slot is slow only while it has to be. */
  private spilledQuotient(slot: number, divisor: number): number {
    const spill = this.spillOf(slot);
    if (spill.nans > 0 || (spill.above > 0 && spill.below > 0)) return NaN;
    if (spill.above > 0 || spill.below > 0) return spill.above > 0 ? Infinity : -Infinity;
    const at = STRIDE * slot;
    const total = spill.units + toFixedPoint(this.state[at]) + toFixedPoint(this.state[at + LOW]);
    const sum = fromFixedPoint(total);
    if (!Number.isFinite(sum)) return fromFixedPoint(total / BigInt(divisor));
    const rest = total - toFixedPoint((this.state[at] = sum));
    spill.units = rest - toFixedPoint((this.state[at + LOW] = fromFixedPoint(rest)));
    if (spill.units === 0n) this.spills.delete(slot);
    return sum / divisor;
  }
}

/** The rounding error of `sum = a + b`, exactly. It is NaN when anything is not finite. */
function errorOf(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** Adds rows from `start` on, and returns the first that must spill, or `size`. The loop itself calls nothing. */
function addToMany(
  state: Float64Array,
  slots: Int32Array,
  values: Float64Array,
  nulls: Uint8Array | null,
  start: number,
  size: number,
  sign: number,
): number {
  for (let i = start; i < size; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const at = STRIDE * slots[i];
    const value = sign * values[i];
    const high = state[at] + value;
    const error = errorOf(state[at], value, high);
    const low = state[at + LOW] + error;
    if (errorOf(state[at + LOW], error, low) !== 0) return i;
    state[at] = high;
    state[at + LOW] = low;
    state[at + COUNT] += sign;
  }
  return size;
}

/** The same for one group, whose state can stay in registers. */
function addToOne(
  state: Float64Array,
  at: number,
  values: Float64Array,
  nulls: Uint8Array | null,
  start: number,
  size: number,
  sign: number,
): number {
  let high = state[at];
  let low = state[at + LOW];
  let count = 0;
  let i = start;
  for (; i < size; i++) {
    if (nulls !== null && nulls[i] !== 0) continue;
    const value = sign * values[i];
    const nextHigh = high + value;
    const error = errorOf(high, value, nextHigh);
    const nextLow = low + error;
    if (errorOf(low, error, nextLow) !== 0) break;
    high = nextHigh;
    low = nextLow;
    count++;
  }
  state[at] = high;
  state[at + LOW] = low;
  state[at + COUNT] += sign * count;
  return i;
}
