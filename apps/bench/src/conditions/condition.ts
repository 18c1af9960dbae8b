/** Ways in which real life differs from a fresh process over clean, generated data. */
export const CONDITIONS = {
  plain: 'generated trades in a fresh process',
  seasoned: 'in a process that has already run many queries over every column type',
  nulls: 'with 5% nulls in Price and Size; the loop, which has no nulls, runs on clean data',
  keys: 'with Sym drawn from a million values',
  flights: 'over real flights, with the origin as Sym, the distance as Price and 500 plus the delay as Size',
} as const;

export type Condition = keyof typeof CONDITIONS;

/** The workloads whose every contender can take each condition. */
export const CONDITIONED_WORKLOADS = ['append', 'upsert', 'top', 'tiny', 'filter', 'group', 'sort', 'window', 'join'];

/** The runner passes it to each contender's process. */
export const condition = (process.env.BENCH_CONDITION ?? 'plain') as Condition;
