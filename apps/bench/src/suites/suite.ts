import type { DuckConnection } from '../peers/duckdb.js';

/** A whole result, as an array for each column. */
export type Result = Readonly<Record<string, ArrayLike<unknown>>>;

/** One engine's way to answer a question. */
export interface Attempt {
  /** Runs before each `run`, and is not timed. */
  prepare?(): unknown;
  /** The timed work. It computes the whole result, and uses nothing from an earlier run. */
  run(): unknown;
  /** Asked for after the runs, and not timed. */
  result(): Result | Promise<Result>;
}

export type Attempts = Readonly<Record<'tickframe' | 'duckdb', Attempt>>;

/** Some data, and the questions that are asked of it. */
export interface Group {
  /** Groups with the same section are the rows of one table in the report, and have the same questions. */
  readonly section: string;
  readonly name: string;
  readonly questions: readonly string[];
  /** The least ratio for each question, if they are judged by themselves and left out of the suite's figures. */
  readonly ownGoal?: number;
  /** Gives the data to both engines. */
  load(duckdb: DuckConnection): Promise<(question: string) => Attempts>;
}

/** A workload of many questions. Each gives a ratio: Tickframe's speed over DuckDB's. */
export interface Suite {
  readonly summary: string;
  readonly groups: readonly Group[];
  /** The least geometric mean of the ratios, and the least single ratio. */
  readonly goals: { readonly mean: number; readonly each: number };
}

/** One question on one group's data. */
export interface Cell {
  /** As in `fewInts/median`. */
  readonly id: string;
  readonly group: Group;
  readonly question: string;
}

/** The cells whose id matches, in the suite's order. */
export function cellsOf({ groups }: Suite, pattern = ''): Cell[] {
  const wanted = new RegExp(pattern);
  return groups
    .flatMap((group) => group.questions.map((question) => ({ id: `${group.name}/${question}`, group, question })))
    .filter(({ id }) => wanted.test(id));
}
