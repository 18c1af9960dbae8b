import { ArrayContainer } from '../containers/array-container.js';
import { BitmapContainer } from '../containers/bitmap-container.js';
import { RunContainer } from '../containers/run-container.js';
import { TinyContainer } from '../containers/tiny-container.js';
import { RunningCounts } from '../running-counts.js';
import { BlockList } from './block-list.js';
import { RangeList } from './range-list.js';
import { SingleRange } from './single-range.js';

let specimens: readonly object[] | undefined;

/**
 * Keeps one empty object of each class that a set is made of. When a collection finds none of a class alive, as it does
 * between two static queries, V8 drops all the optimised code that handled that class, and the next query runs cold.
 */
export function keepSpecimens(Builder: new () => object): void {
  specimens ??= [
    new Builder(),
    new BlockList(),
    new RangeList([], 0),
    new SingleRange(0, 0),
    new BitmapContainer(new Int32Array(0)),
    new ArrayContainer(new Uint16Array(0)),
    new RunContainer([], 0),
    new TinyContainer(),
    new RunningCounts(0, Number),
  ];
  // A class changes its shape when a field first holds a fraction or a large number. Any read moves an object to the new one.
  for (const specimen of specimens) void (specimen as { size?: number }).size;
}
