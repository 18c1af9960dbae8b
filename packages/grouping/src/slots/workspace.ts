import { compile, HASH_SEED, instanceWith } from '@tickframe/chunk/internal';
import { PROBE_KEYS_BASE64 } from './probe-keys.js';
import type { NewRows } from './slot-table.js';

/** Places in the memory, by word. */
const enum At {
  Slots = 12288,
  NewRows = 16384,
  Keys = 32768,
}

/** The most words that a key may have here. */
const MAX_WIDTH = 2;
/** Memory costs nothing until it is written, so a workspace has room to grow into. */
const MIN_WORDS = 2 ** 23;
const MAX_WORDS = 2 ** 28;

interface Exports {
  useTable(buckets: number, mask: number, wide: number): void;
  lookUp(count: number, seed: number, nextSlot: number): number;
}

let module: object | null | undefined;
/** Weakly, since WebAssembly memory never shrinks. The next load reuses it unless a collection has come between. */
let idle: WeakRef<Workspace> | null = null;

/**
 * WebAssembly memory in which a hash table lies for the length of a load, where it is probed in half the time. The memory
 * never grows: that would detach its buffer, after which V8 slows down every typed array in the process.
 */
export class Workspace {
  /** The table, once it is laid out. It has room for half as many keys as buckets. */
  keys!: Int32Array;
  entries!: Int32Array;
  private width = 1;

  private constructor(
    private readonly wasm: Exports,
    private readonly words: Int32Array,
  ) {}

  /** One with a table laid out, whose arrays hold anything. Null where it cannot be had. */
  static borrow(width: number, bucketCount: number): Workspace | null {
    const needed = wordsFor(width, bucketCount);
    if (width > MAX_WIDTH || needed > MAX_WORDS) return null;
    const known = idle?.deref();
    if (known?.layOut(width, bucketCount)) return ((idle = null), known);
    if (module === undefined) module = compile(PROBE_KEYS_BASE64);
    const made = instanceWith<Exports>(module, 4 * Math.max(MIN_WORDS, needed));
    const workspace = made && new Workspace(made.exports, new Int32Array(made.buffer));
    return workspace?.layOut(width, bucketCount) ? workspace : null;
  }

  giveBack(): void {
    idle = new WeakRef(this);
  }

  /** Makes room for another table, if it can. The keys of the last one stay. */
  layOut(width: number, bucketCount: number): boolean {
    const { words } = this;
    const end = wordsFor(width, bucketCount);
    if (end > words.length) return false;
    const bucketsAt = end - bucketCount - 4;
    this.width = width;
    this.keys = words.subarray(At.Keys, bucketsAt);
    this.entries = words.subarray(bucketsAt, end - 4);
    words.fill(0, end - 4, end);
    this.wasm.useTable(4 * bucketsAt, bucketCount - 1, width - 1);
    return true;
  }

  /** Writes the slot of each of a batch of keys. With `created`, new keys get those from `nextSlot` up. */
  lookUp(rows: Int32Array, size: number, slots: Int32Array, created: NewRows | null, nextSlot: number): void {
    const { words } = this;
    words.set(rows.subarray(0, this.width * size));
    const count = this.wasm.lookUp(size, HASH_SEED, created === null ? -1 : nextSlot);
    slots.set(words.subarray(At.Slots, At.Slots + size));
    if (created !== null) created.rows.set(words.subarray(At.NewRows, At.NewRows + (created.count = count)));
  }
}

function wordsFor(width: number, bucketCount: number): number {
  return At.Keys + (width * bucketCount) / 2 + bucketCount + 4;
}
