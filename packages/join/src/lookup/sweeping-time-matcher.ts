import { chunkSize, type WritableChunk } from '@tickframe/chunk';
import { anyFlag } from '@tickframe/chunk/internal';
import { type RowSequence, RowSet } from '@tickframe/rowset';
import type { Side } from '../matching/side.js';
import type { Matcher } from './lookup-node.js';
import { StaticTimeMatcher } from './static-time-matcher.js';
import { TimeReader } from './time-reader.js';

/** The right rows, in their own order. `keys` is null when they are flat, and `rests` when every one is 0. */
interface RightRows {
  readonly times: Float64Array;
  readonly rests: Float64Array | null;
  readonly slots: Int32Array;
  readonly keys: Float64Array | null;
}

/**
 * An as-of match against a static right side. Times mostly ascend on both sides, and then one sweep down the right rows
 * answers every left row with no search and no scattered memory. Other left rows go to an index, built on first need.
 */
export class SweepingTimeMatcher implements Matcher {
  private readonly leftTimes: TimeReader;
  /** Null when the right times do not ascend. */
  private readonly rights: RightRows | null;
  /** By slot: the right row in force at the sweep's time, or −1. */
  private readonly inForce: Int32Array;
  /** Looking forward: the row that takes over when this one is passed, or −1. */
  private readonly heirs: Int32Array | null = null;
  private passed = 0;
  private time = -Infinity;
  private rest = -Infinity;
  private indexed: StaticTimeMatcher | null = null;

  constructor(
    private readonly left: Side,
    private readonly right: Side,
    private readonly sign: 1 | -1,
    private readonly isStrict: boolean,
  ) {
    this.leftTimes = new TimeReader(left, 1);
    const rights = (this.rights = ascendingRowsOf(right));
    const inForce = (this.inForce = new Int32Array(right.index.slotLimit).fill(-1));
    if (rights === null || sign > 0) return;
    const heirs = (this.heirs = new Int32Array(rights.slots.length));
    for (let row = heirs.length - 1; row >= 0; row--) {
      heirs[row] = inForce[rights.slots[row]];
      inForce[rights.slots[row]] = row;
    }
  }

  match(leftKeys: RowSequence, out: WritableChunk): void {
    const { rights } = this;
    if (rights !== null && this.sweep(rights, this.left.find(leftKeys), this.leftTimes.read(leftKeys), out)) return;
    this.indexed ??= new StaticTimeMatcher(this.left, this.right, this.sign, this.isStrict);
    this.indexed.match(leftKeys, out.reset(out.size));
  }

  apply(): RowSet {
    return new RowSet();
  }

  /** False if a left time lies behind the sweep. */
  private sweep(rights: RightRows, slots: Int32Array, { times, rests }: TimeReader, out: WritableChunk): boolean {
    const { inForce, heirs } = this;
    const { times: rightTimes, rests: rightRests, slots: rightSlots, keys } = rights;
    const { size, float64: rightKeys } = out;
    const passesEqual = this.sign < 0 === this.isStrict;
    let { passed, time, rest } = this;
    let i = 0;
    for (; i < size; i++) {
      if (times[i] < time || (times[i] === time && rests[i] < rest)) break;
      if (times[i] !== times[i] || slots[i] < 0) {
        out.setNull(i);
        continue;
      }
      time = times[i];
      rest = rests[i];
      for (; passed < rightTimes.length && rightTimes[passed] <= time; passed++) {
        if (rightTimes[passed] === time) {
          const rightRest = rightRests === null ? 0 : rightRests[passed];
          if (passesEqual ? rightRest > rest : rightRest >= rest) break;
        }
        inForce[rightSlots[passed]] = heirs === null ? passed : heirs[passed];
      }
      const row = inForce[slots[i]];
      if (row < 0) out.setNull(i);
      else rightKeys[i] = keys === null ? row : keys[row];
    }
    [this.passed, this.time, this.rest] = [passed, time, rest];
    return i === size;
  }
}

function ascendingRowsOf(side: Side): RightRows | null {
  const { rows } = side.node;
  const times = new Float64Array(rows.size);
  const slots = side.assignAll(rows);
  const keys = rows.isFlat ? null : new Float64Array(rows.size);
  let rests: Float64Array | null = null;
  rows.forEachSequence(chunkSize(), (sequence, position) => {
    const [time, rest] = side.times.getChunks(sequence);
    time.copyTo(times, 0, sequence.size, position);
    if (time.nulls !== null && anyFlag(time.nulls, sequence.size)) times[position] = NaN;
    rest?.copyTo((rests ??= new Float64Array(rows.size)), 0, sequence.size, position);
    if (keys !== null) sequence.fillKeys(keys, position);
  });
  return ascends(times, rests) ? { times, rests, slots, keys } : null;
}

/** A NaN, which also marks a null, does not ascend. */
function ascends(times: Float64Array, rests: Float64Array | null): boolean {
  for (let i = 1; i < times.length; i++) {
    if (!(times[i - 1] <= times[i]) || (rests !== null && times[i - 1] === times[i] && rests[i - 1] > rests[i]))
      return false;
  }
  return !Number.isNaN(times[0]);
}
