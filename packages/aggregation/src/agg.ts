export { count } from './specs/count.js';
export { first, last } from './specs/ends.js';
export { max, min } from './specs/extremes.js';
export { avg, sum } from './specs/sum.js';
