// What Tickframe's own verbs are built from. It may change in any version: programs use the package's main entry.
export { type Sieve, sieveOf } from './sieves/sieve.js';
export { canThrow } from './evaluation/kernel-column.js';
