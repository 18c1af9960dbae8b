import { WritableChunk } from '@tickframe/chunk';
import { laneOf } from '@tickframe/column-source';
import type { KeyIndex } from '@tickframe/grouping';
import { encodeValue } from '@tickframe/values';
import { describeValue } from '@tickframe/values/internal';

/** Gives the function that finds the slot of one key, written as a user writes it. It returns −1 for none. */
export function keyFinder(index: KeyIndex): (key: readonly unknown[]) => number {
  const chunks = index.columns.map(({ type }) => new WritableChunk(laneOf(type), 1));
  const places = index.columns.map(({ name }) => `A node's ${describeValue(name)}`);
  const slots = new Int32Array(1);
  return (key) => {
    index.columns.forEach(({ type }, i) => chunks[i].set(0, encodeValue(type, key[i], places[i])));
    index.find(chunks, 1, slots);
    return slots[0];
  };
}
