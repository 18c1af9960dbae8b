import { Runs } from '../runs/runs.js';
import { type Container, MAX_RUNS, OFFSETS_PER_RUN } from './container.js';
import { containerOfRuns } from './conversions.js';

/** A few long runs of offsets. */
export class RunContainer extends Runs implements Container {
  shared = false;

  addRange(first: number, last: number): Container {
    this.insert(first, last);
    return this.settled();
  }

  deleteRange(first: number, last: number): Container {
    this.remove(first, last);
    return this.settled();
  }

  clone(): Container {
    return new RunContainer(this.bounds.slice(), this.size);
  }

  /** Runs are kept until they take twice the room of an array, so that neither kind flips back at once. */
  private settled(): Container {
    const runs = this.maxRuns;
    const suits = runs > 1 && runs <= MAX_RUNS && 2 * this.size >= OFFSETS_PER_RUN * runs;
    return suits ? this : containerOfRuns(this.bounds);
  }
}
