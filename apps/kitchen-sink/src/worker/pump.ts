import type { UpdateGraph } from 'tickframe';
import { Meter } from './meter.js';

export interface Feed {
  /** A manual graph, which the pump ticks. */
  readonly graph: UpdateGraph;
  feed(count: number): void;
  rowsFed(): number;
  isFinished(): boolean;
}

/** Nobody reads a number that changes more often than this. */
const CYCLE_MILLIS = 100;
/** A worker that falls behind slows the feed, and does not try to catch up with ever larger cycles. */
const LONGEST_STEP_MILLIS = 250;

/** Feeds rows at a rate, for as long as the worker lives. */
export class Pump {
  /** 0 pauses. */
  rowsPerSecond = 0;
  readonly meter: Meter;
  private fedUntil = performance.now();

  constructor(private readonly source: Feed) {
    source.graph.tick();
    this.meter = new Meter(source);
    setInterval(() => this.step(), CYCLE_MILLIS);
  }

  private step(): void {
    const { source, meter, rowsPerSecond } = this;
    const now = performance.now();
    const millis = Math.min(now - this.fedUntil, LONGEST_STEP_MILLIS);
    this.fedUntil = now;
    if (rowsPerSecond > 0 && !source.isFinished()) {
      source.feed(Math.round((millis * rowsPerSecond) / 1000));
      const start = performance.now();
      source.graph.tick();
      meter.noteCycle(performance.now() - start);
    }
    meter.publish();
  }
}
