// What Tickframe's own verbs are built from. It may change in any version: programs use the package's main entry.
export { compileFormulaWith } from './formula.js';
export { markRange, nextBelow } from './sieves/range-kernel.js';
export { type Sieve, sieveOf, siftSize } from './sieves/sieve.js';
