import type { Cell } from './suite.js';

/** Each engine's milliseconds. */
export type Timing = Readonly<Record<'tickframe' | 'duckdb', number>>;

/** A wrong answer has no time, so it can never count as a fast one. */
export type Outcome = Timing | { readonly fault: string };

export interface MeasuredCell extends Cell {
  readonly outcome: Outcome;
}

/** Tickframe's speed over DuckDB's, and 0 for a fault. */
export function ratioOf(outcome: Outcome): number {
  return 'fault' in outcome ? 0 : outcome.duckdb / outcome.tickframe;
}

/** A fault in any round, or else the round with the middle ratio: of two middle ones, the lower. */
export function middleOutcome(rounds: readonly Outcome[]): Outcome {
  const sorted = rounds.toSorted((a, b) => ratioOf(a) - ratioOf(b));
  return 'fault' in sorted[0] ? sorted[0] : sorted[(sorted.length - 1) >> 1];
}

/** The cells that make up the suite's own figures. */
export function countedCells(cells: readonly MeasuredCell[]): MeasuredCell[] {
  return cells.filter(({ group }) => group.ownGoal === undefined);
}

export function geometricMean(cells: readonly MeasuredCell[]): number {
  return Math.exp(cells.reduce((sum, { outcome }) => sum + Math.log(ratioOf(outcome)), 0) / cells.length);
}

/** The cells that share a key, with the keys in order of first appearance. */
export function cellsBy(cells: readonly MeasuredCell[], keyOf: (cell: Cell) => string): [string, MeasuredCell[]][] {
  return [...new Set(cells.map(keyOf))].map((key) => [key, cells.filter((cell) => keyOf(cell) === key)]);
}

/** Whether a section's cells come from several groups, and so have two axes. */
export function isMatrix(section: readonly Cell[]): boolean {
  return section.some(({ group }) => group !== section[0].group);
}
