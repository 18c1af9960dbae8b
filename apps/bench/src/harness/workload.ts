/** One contender, loaded and ready. */
export interface Trial {
  /** Runs before each `run`, and is not timed. */
  prepare?(): unknown;
  /** The timed work. It must read its result, so that laziness saves nothing. */
  run(): unknown;
  /** Numbers that all contenders must agree on. It is asked for after the second run, and is not timed. */
  answer?(): readonly number[] | Promise<readonly number[]>;
  /** Other figures to print, asked for at the end. */
  notes?(): Readonly<Record<string, string | number>>;
  /** A limit on the runs, for work that changes what it measures. The default is 600, warm-up included. */
  readonly maxRuns?: number;
}

/** Median milliseconds by contender. One that gave no answer, or a wrong one, is missing. */
export type Medians = Readonly<Record<string, number | undefined>>;

export interface Goal {
  /** What the ratio means, as in `× as fast as perspective`. */
  readonly label: string;
  ratio(medians: Medians): number;
  readonly atLeast?: number;
  readonly atMost?: number;
}

export interface Workload {
  readonly summary: string;
  /** Each is set up in a process of its own. */
  readonly contenders: Readonly<Record<string, () => Trial | Promise<Trial>>>;
  readonly goals?: readonly Goal[];
}

/** Tickframe is `factor` times as fast as the fastest of `peers`. */
export function asFastAs(peers: readonly string[], factor = 1): Goal {
  return {
    label: `× as fast as ${peers.length > 1 ? 'the fastest peer' : peers[0]}`,
    ratio: (medians) => Math.min(...peers.map((peer) => medians[peer] ?? NaN)) / medians.tickframe!,
    atLeast: factor,
  };
}

/** `subject` takes at most `factor` times as long as `other`. */
export function within(factor: number, other: string, subject = 'tickframe'): Goal {
  return {
    label: `× the time of ${other}, for ${subject}`,
    ratio: (medians) => medians[subject]! / medians[other]!,
    atMost: factor,
  };
}
