export const DAY = 86_400_000;
const LAST_TIME = 8.64e15;
const MAX_CACHED_DAYS = 50_000;

/** The offsets of one UTC day, in which a zone changes its clocks at most once. */
interface DayOffsets {
  readonly day: number;
  readonly before: number;
  /** The first instant with the offset `after`, or −∞ when the clocks do not change. */
  readonly change: number;
  readonly after: number;
}

const zones = /* @__PURE__ */ new Map<string, TimeZone>();

/** An IANA zone. `Intl` takes microseconds a call, so it is asked about each day once. Times are epoch milliseconds. */
export class TimeZone {
  private readonly days = new Map<number, DayOffsets>();
  /** Some of `days`, each at its count modulo the length. Times in no order would otherwise search the map for each row. */
  private readonly recent = new Array<DayOffsets | null>(1024).fill(null);
  private lastLocal = NaN;
  private lastInstant = 0;

  private constructor(private readonly format: Intl.DateTimeFormat) {}

  /** Null when there is no such zone. */
  static named(name: string): TimeZone | null {
    const key = name.toLowerCase();
    try {
      if (!zones.has(key)) {
        const options = { timeZone: name, timeZoneName: 'longOffset', hour: 'numeric' } as const;
        zones.set(key, new TimeZone(new Intl.DateTimeFormat('en-US', options)));
      }
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    return zones.get(key) ?? null;
  }

  /** What to add to a time to get the local clock's reading. */
  offsetAt(time: number): number {
    const offsets = this.offsetsAround(time);
    return time < offsets.change ? offsets.before : offsets.after;
  }

  /** The start of the bin that holds `time`, where bins start when the local clock reaches a multiple of `width`. */
  binStart(time: number, width: number): number {
    const offset = this.offsetAt(time);
    const local = Math.floor((time + offset) / width) * width;
    if (width >= DAY) return this.firstInstantFrom(local);
    const earlier = this.offsetAt(local - offset);
    if (earlier === offset) return local - offset;
    const change = this.lastChange(time);
    const wasSkipped = change + earlier <= local;
    return wasSkipped ? change : this.binStart(change - 1, width);
  }

  /** When the clock first reads `local` or more: a day may have two midnights, or none. */
  private firstInstantFrom(local: number): number {
    if (local === this.lastLocal) return this.lastInstant;
    const before = this.offsetAt(local - DAY);
    const guess = local - before;
    const after = this.offsetAt(guess);
    this.lastLocal = local;
    return (this.lastInstant = after === before ? guess : Math.max(this.lastChange(guess), local - after));
  }

  /** The latest change of the clocks up to `time`, looking back at least a day. */
  private lastChange(time: number): number {
    const { change } = this.offsetsAround(time);
    return Math.max(change <= time ? change : -Infinity, this.offsetsAround(time - DAY).change);
  }

  private offsetsAround(time: number): DayOffsets {
    const day = Math.floor(time / DAY) | 0;
    const recent = this.recent[day & 1023];
    if (recent !== null && recent.day === day) return recent;
    let offsets = this.days.get(day);
    if (offsets === undefined) {
      if (this.days.size === MAX_CACHED_DAYS) this.days.clear();
      this.days.set(day, (offsets = this.measure(day)));
    }
    return (this.recent[day & 1023] = offsets);
  }

  private measure(day: number): DayOffsets {
    let low = day * DAY - 1;
    let high = low + DAY;
    const before = this.days.get(day - 1)?.after ?? this.ask(low);
    const after = this.days.get(day + 1)?.before ?? this.ask(high);
    if (before === after) return { day, before, change: -Infinity, after };
    while (high - low > 1) {
      const middle = low + Math.floor((high - low) / 2);
      if (this.ask(middle) === before) low = middle;
      else high = middle;
    }
    return { day, before, change: high, after };
  }

  private ask(time: number): number {
    const text = this.format.format(Math.max(-LAST_TIME, Math.min(LAST_TIME, time)));
    const [, sign = '+', hours = 0, minutes = 0, seconds = 0] = /GMT(\S)(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    return (sign === '+' ? 1000 : -1000) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
  }
}
