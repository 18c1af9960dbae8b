export { readArrow } from './read-arrow.js';
export { writeArrow, type WriteArrowOptions } from './write-arrow.js';
