import { runScript } from '../harness/process.js';
import { type MeasuredCell, middleOutcome, type Outcome } from './outcome.js';
import { cellsOf, type Suite } from './suite.js';

export interface SuiteOptions {
  readonly pattern?: string;
  readonly rounds: number;
  /** A round is given up after this many seconds for each of its groups. */
  readonly limit: number;
}

/** Runs each round in a process of its own. */
export function runSuite(name: string, suite: Suite, { pattern = '', rounds, limit }: SuiteOptions): MeasuredCell[] {
  const cells = cellsOf(suite, pattern);
  const seconds = limit * new Set(cells.map(({ group }) => group)).size;
  const measured = Array.from({ length: rounds }, () => {
    const script = new URL('measure.js', import.meta.url);
    const { stdout, stderr, status, isLate } = runScript(script, [name, pattern], seconds);
    if (status !== 0) console.error(isLate ? `A round did not end in ${seconds} s.` : stderr.slice(-1500));
    const lines = stdout.split('\n').filter((line) => line.startsWith('["'));
    return new Map(lines.map((line) => JSON.parse(line) as [string, Outcome]));
  });
  const unreached = { fault: 'FAILED: the process ended before it had an answer' };
  return cells.map((cell) => ({
    ...cell,
    outcome: middleOutcome(measured.map((round) => round.get(cell.id) ?? unreached)),
  }));
}
