import type { Chunk, Dictionary } from '@tickframe/chunk';
import type { KeyIndex } from '@tickframe/grouping';

const MOST_COMBINATIONS = 2 ** 18;

/**
 * Finds the slots of keys of several coded text columns in a plain array, by their combination of codes, where the index
 * would hash each row. It is right only while no slot is released, so it serves one first load.
 */
export class CodedSlots {
  private layout: { dictionary: Dictionary; generation: number; codes: number }[] = [];
  /** A slot, or −1 for a combination that has not been seen. */
  private known = new Int32Array(0);
  private combinations = new Int32Array(0);

  constructor(
    private readonly index: KeyIndex,
    private readonly rowCount: number,
  ) {}

  assign(keys: readonly Chunk[], size: number, slots: Int32Array): void {
    if (this.known.length === 0) this.prepare(keys, size);
    if (!this.suits(keys)) return this.index.assign(keys, size, slots);
    const { known, combinations, layout } = this;
    let prefixes = keys[0].int32;
    for (let column = 1; column < keys.length - 1; column++, prefixes = combinations) {
      combine(prefixes, keys[column].int32, layout[column].codes, combinations, size);
    }
    const lastCodes = keys[keys.length - 1].int32;
    const radix = layout[keys.length - 1].codes;
    if (lookUp(prefixes, lastCodes, radix, known, slots, size)) return;
    this.index.assign(keys, size, slots);
    for (let i = 0; i < size; i++) known[prefixes[i] * radix + lastCodes[i]] = slots[i];
  }

  /** `size` is that of the first chunk, which no later one exceeds. */
  private prepare(keys: readonly Chunk[], size: number): void {
    const count = keys.reduce((product, { dictionary }) => product * (dictionary?.entries.length ?? Infinity), 1);
    if (keys.length < 2 || count > Math.min(MOST_COMBINATIONS, 4 * this.rowCount)) return;
    this.layout = keys.map(({ dictionary }) => {
      return { dictionary: dictionary!, generation: dictionary!.generation, codes: dictionary!.entries.length };
    });
    this.known = new Int32Array(count).fill(-1);
    this.combinations = new Int32Array(size);
  }

  private suits(keys: readonly Chunk[]): boolean {
    return (
      this.layout.length > 0 &&
      this.layout.every(
        ({ dictionary, generation, codes }, column) =>
          keys[column].dictionary === dictionary &&
          dictionary.generation === generation &&
          dictionary.entries.length === codes,
      )
    );
  }
}

function combine(prefixes: Int32Array, codes: Int32Array, radix: number, out: Int32Array, size: number): void {
  for (let i = 0; i < size; i++) out[i] = Math.imul(prefixes[i], radix) + codes[i];
}

/** Whether every combination was known. */
function lookUp(
  prefixes: Int32Array,
  codes: Int32Array,
  radix: number,
  known: Int32Array,
  slots: Int32Array,
  size: number,
): boolean {
  let signs = 0;
  let i = 0;
  // Four at a time, with the reads first, lets their cache misses overlap.
  for (; i < size - 3; i += 4) {
    const a = known[(Math.imul(prefixes[i], radix) + codes[i]) | 0];
    const b = known[(Math.imul(prefixes[i | 1], radix) + codes[i | 1]) | 0];
    const c = known[(Math.imul(prefixes[i | 2], radix) + codes[i | 2]) | 0];
    const d = known[(Math.imul(prefixes[i | 3], radix) + codes[i | 3]) | 0];
    signs |= (slots[i] = a) | (slots[i | 1] = b) | (slots[i | 2] = c) | (slots[i | 3] = d);
  }
  for (; i < size; i++) signs |= slots[i] = known[(Math.imul(prefixes[i], radix) + codes[i]) | 0];
  return signs >= 0;
}
