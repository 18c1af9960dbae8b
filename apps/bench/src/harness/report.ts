import type { Measurement } from './measure.js';
import type { Goal, Medians } from './workload.js';

const figure = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 5 });

export function measurementLine(contender: string, { median, p99, garbage, notes = {} }: Measurement): string {
  const extras = Object.entries(notes).map(
    ([name, value]) => `${name} ${typeof value === 'number' ? figure(value) : value}`,
  );
  const details = [`p99 ${figure(p99)} ms`, `garbage ${figure(garbage / 1000)} kB`, ...extras];
  return `  ${contender.padEnd(24)}${figure(median).padStart(9)} ms   ${details.join(', ')}`;
}

/** Null when a contender that the goal needs was not run. */
export function goalLine(goal: Goal, medians: Medians): string | null {
  const ratio = goal.ratio(medians);
  if (Number.isNaN(ratio)) return null;
  const { atLeast = -Infinity, atMost = Infinity } = goal;
  const bound = goal.atLeast !== undefined ? `at least ${atLeast}` : `at most ${atMost}`;
  const verdict =
    goal.atLeast === undefined && goal.atMost === undefined
      ? ''
      : ` (goal: ${bound}) ${ratio >= atLeast && ratio <= atMost ? 'met' : 'MISSED'}`;
  return `  => ${figure(ratio)}${goal.label}${verdict}`;
}

/** Engines add in different orders, so answers need agree only to nine digits. */
export function sameAnswer(a: readonly number[], b: readonly number[]): boolean {
  return (
    a.length === b.length &&
    a.every((value, i) => typeof value === 'number' && Math.abs(value - b[i]) <= 1e-9 * Math.abs(value))
  );
}
