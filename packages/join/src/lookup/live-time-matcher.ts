import type { WritableChunk } from '@tickframe/chunk';
import { RandomBuilder, type ReadonlyRowSet, type RowSequence, type RowSet } from '@tickframe/rowset';
import type { Side, SideChange } from '../matching/side.js';
import type { Matcher } from './lookup-node.js';
import { TimeReader } from './time-reader.js';
import { Timeline } from './timeline.js';

type RowVisitor = (slot: number, time: number, rest: number, key: number) => void;

/** One side's timelines. Looking forward is looking backward with every time and row key negated, so `sign` does that. */
class Timelines {
  readonly bySlot: (Timeline | undefined)[] = [];
  readonly reader: TimeReader;
  /** By slot: all the rows, those with no time included. */
  readonly counts: number[] = [];

  constructor(
    private readonly side: Side,
    private readonly sign: 1 | -1,
  ) {
    this.reader = new TimeReader(side, sign);
  }

  /** `visit` hears of every row that leaves, moves or enters. */
  apply(change: SideChange, visit: RowVisitor): void {
    const { sign, bySlot } = this;
    this.forEach(change.leaving, true, (slot, time, rest, key) => {
      this.counts[slot]--;
      if (time === time) bySlot[slot]!.delete(time, rest, key);
      visit(slot, time, rest, key);
    });
    this.side.forEachMove(change, (from, to, slots) => {
      const { times, rests } = this.reader.read(from, true);
      for (let i = 0; i < from.size; i++) {
        if (times[i] === times[i]) bySlot[slots[i]]!.rekey(times[i], rests[i], sign * from.at(i), sign * to.at(i));
        visit(slots[i], times[i], rests[i], sign * to.at(i));
      }
    });
    this.enter(change.entering, visit);
  }

  enter(rows: ReadonlyRowSet, visit?: RowVisitor): void {
    const { bySlot, counts } = this;
    this.forEach(rows, false, (slot, time, rest, key) => {
      while (counts.length <= slot) bySlot[counts.push(0) - 1] = undefined;
      counts[slot]++;
      if (time === time) (bySlot[slot] ??= new Timeline()).add(time, rest, key);
      visit?.(slot, time, rest, key);
    });
  }

  forEach(rows: ReadonlyRowSet, previous: boolean, visit: RowVisitor): void {
    this.side.forEach(rows, previous, (keys, slots) => {
      const { times, rests } = this.reader.read(keys, previous);
      for (let i = 0; i < keys.size; i++) visit(slots[i], times[i], rests[i], this.sign * keys.at(i));
    });
  }
}

interface Disturbance {
  readonly slot: number;
  readonly time: number;
  readonly rest: number;
}

/** An as-of match against a live right side. A right row concerns only the left rows from its time up to the next one's. */
export class LiveTimeMatcher implements Matcher {
  private readonly lefts: Timelines;
  private readonly rights: Timelines;
  /** Whether left rows outlast a cycle, so that a change on the right must find them. */
  private readonly keepsLefts: boolean;
  private readonly builder = new RandomBuilder();

  constructor(
    private readonly left: Side,
    right: Side,
    private readonly sign: 1 | -1,
    private readonly isStrict: boolean,
  ) {
    this.lefts = new Timelines(left, sign);
    this.rights = new Timelines(right, sign);
    this.keepsLefts = left.node.changes !== 'blink';
    this.rights.enter(right.node.rows);
    if (this.keepsLefts) this.lefts.enter(left.node.rows);
  }

  match(leftKeys: RowSequence, out: WritableChunk): void {
    const slots = this.left.find(leftKeys);
    const { times, rests } = this.lefts.reader.read(leftKeys);
    const tie = this.isStrict ? -Infinity : Infinity;
    for (let i = 0; i < out.size; i++) {
      const timeline = slots[i] >= 0 && times[i] === times[i] ? this.rights.bySlot[slots[i]] : undefined;
      const key = timeline === undefined ? NaN : timeline.floor(times[i], rests[i], tie);
      if (key === key) out.float64[i] = Math.abs(key);
      else out.setNull(i);
    }
  }

  apply(left: SideChange | null, right: SideChange | null, editsMatter: boolean): RowSet {
    const { lefts, rights } = this;
    const emptied = new Set<number>();
    const disturbances: Disturbance[] = [];
    const disturb: RowVisitor = (slot, time, rest) => {
      if (rights.counts[slot] === 0) emptied.add(slot);
      if (time === time && this.keepsLefts) disturbances.push({ slot, time, rest });
    };
    if (left !== null && this.keepsLefts) lefts.apply(left, (slot) => lefts.counts[slot] === 0 && emptied.add(slot));
    if (right !== null) rights.apply(right, disturb);
    if (right !== null && editsMatter) rights.forEach(right.edited, false, disturb);
    this.collectAffected(disturbances.sort((a, b) => a.slot - b.slot || a.time - b.time || a.rest - b.rest));
    for (const slot of emptied) if (!lefts.counts[slot] && !rights.counts[slot]) this.left.index.release(slot);
    return this.builder.build();
  }

  /** Several disturbances in one interval, as when old rows are evicted, walk it once. */
  private collectAffected(disturbances: readonly Disturbance[]): void {
    const { isStrict, sign, builder } = this;
    let endSlot = -1;
    let endTime = 0;
    let endRest = 0;
    const setEnd = (time: number, rest: number): boolean => {
      endTime = time;
      endRest = rest;
      return false;
    };
    const collect = (time: number, rest: number, key: number): boolean => {
      const isWithin = time !== endTime ? time < endTime : rest < endRest || (isStrict && rest === endRest);
      if (isWithin) builder.add(sign * key);
      return isWithin;
    };
    for (const { slot, time, rest } of disturbances) {
      if (slot === endSlot && (time !== endTime ? time < endTime : rest < endRest)) continue;
      endSlot = slot;
      setEnd(Infinity, Infinity);
      this.rights.bySlot[slot]?.forEachAfter(time, rest, Infinity, setEnd);
      this.lefts.bySlot[slot]?.forEachAfter(time, rest, isStrict ? Infinity : -Infinity, collect);
    }
  }
}
