import { inputTable, UpdateGraph } from 'tickframe';
import type { Feed } from './pump.js';

const PERIOD_MILLIS = 1000;

/** How the engine keeps up with a feed, as two more live tables. */
export class Meter {
  /** Its own, so that the meter does not measure itself. */
  private readonly graph = new UpdateGraph({ manual: true });
  private readonly verbs = inputTable({ Verb: 'string!', Millis: 'float64!' }, { graph: this.graph });
  /** One `FeedStats` row. */
  readonly stats = inputTable(
    { Id: 'int32!', rowsFed: 'float64', isFinished: 'bool', rowsPerSecond: 'float64', cycleMillis: 'float64' },
    { keys: ['Id'], graph: this.graph },
  );
  /** `VerbTime` rows. */
  readonly slowest = this.verbs.sort({ Millis: 'desc' }).head(4);

  private cycles = 0;
  private cycleMillis = 0;
  private last: ReturnType<Meter['totals']>;

  constructor(private readonly feed: Feed) {
    this.last = this.totals();
  }

  noteCycle(millis: number): void {
    this.cycles++;
    this.cycleMillis += millis;
  }

  /** The count of rows goes out with every cycle, so that it agrees with the panels. Rates are means over a period. */
  publish(): void {
    const { feed } = this;
    this.stats.add([{ Id: 0, rowsFed: feed.rowsFed(), isFinished: feed.isFinished() }]);
    if (performance.now() - this.last.time >= PERIOD_MILLIS) this.closePeriod();
    this.graph.tick();
  }

  private closePeriod(): void {
    const [before, now, { cycles }] = [this.last, this.totals(), this];
    const rowsPerSecond = (1000 * (now.rows - before.rows)) / (now.time - before.time);
    this.stats.add([{ Id: 0, rowsPerSecond }]);
    // A paused feed keeps the times of its last cycles on show.
    if (cycles > 0) {
      this.stats.add([{ Id: 0, cycleMillis: this.cycleMillis / cycles }]);
      this.verbs.clear();
      this.verbs.add(
        [...now.millis].map(([Verb, millis]) => ({ Verb, Millis: (millis - (before.millis.get(Verb) ?? 0)) / cycles })),
      );
    }
    [this.last, this.cycles, this.cycleMillis] = [now, 0, 0];
  }

  private totals() {
    const millis = new Map<string, number>();
    for (const node of this.feed.graph.stats().nodes) {
      millis.set(node.name, (millis.get(node.name) ?? 0) + node.millis);
    }
    return { time: performance.now(), rows: this.feed.rowsFed(), millis };
  }
}
