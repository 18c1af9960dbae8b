import { chunkSize } from '@tickframe/chunk';
import type { ColumnReader } from '@tickframe/column-source';
import { RandomBuilder, type ReadonlyRowSet, type RowSet } from '@tickframe/rowset';
import { SortedMultiset } from '@tickframe/sorted-multiset';
import type { Time } from '../time-column.js';

const BLOCK_KEYS = 64;

interface Block {
  readonly first: number;
  /** No row of the block is older, though the row that had this time may have changed or gone. */
  readonly oldest: Time;
}

function compareBlocks(a: Block, b: Block): number {
  return a.oldest < b.oldest ? -1 : a.oldest > b.oldest ? 1 : a.first - b.first;
}

/** Finds a table's oldest rows, in whatever order they stand, from one bound for each block of row keys. */
export class BlockTimes {
  private readonly blocks = new Map<number, Block>();
  private readonly byAge = new SortedMultiset<Block>(compareBlocks);
  private readonly builder = new RandomBuilder();

  constructor(private readonly times: ColumnReader) {}

  /** Whether most blocks have lost their rows, so that starting again would free them. */
  isStale(rows: ReadonlyRowSet): boolean {
    return this.blocks.size > rows.size / 8 + 64;
  }

  /** Takes in the times of rows that are new or have changed. */
  note(rows: ReadonlyRowSet): void {
    rows.forEachSequence(chunkSize(), (keys) => {
      const times = this.times.getChunk(keys).values as ArrayLike<Time>;
      for (let i = 0; i < keys.size;) {
        const first = keys.at(i) - (keys.at(i) % BLOCK_KEYS);
        let oldest = times[i];
        for (; i < keys.size && keys.at(i) < first + BLOCK_KEYS; i++) if (times[i] < oldest) oldest = times[i];
        this.lower({ first, oldest });
      }
    });
  }

  /** Those of `rows` that are older than `cutoff`. They are forgotten. */
  takeOlder(rows: ReadonlyRowSet, cutoff: Time): RowSet {
    for (let block = this.byAge.min; block !== undefined && block.oldest < cutoff; block = this.byAge.min) {
      const { first } = block;
      let oldest: Time = Infinity;
      this.byAge.delete(block);
      this.blocks.delete(first);
      rows.between(first, first + BLOCK_KEYS - 1).forEachSequence(chunkSize(), (keys) => {
        const times = this.times.getChunk(keys).values as ArrayLike<Time>;
        for (let i = 0; i < keys.size; i++) {
          if (times[i] < cutoff) this.builder.add(keys.at(i));
          else if (times[i] < oldest) oldest = times[i];
        }
      });
      if (oldest !== Infinity) this.lower({ first, oldest });
    }
    return this.builder.build();
  }

  private lower(block: Block): void {
    const known = this.blocks.get(block.first);
    if (known !== undefined) {
      if (known.oldest <= block.oldest) return;
      this.byAge.delete(known);
    }
    this.blocks.set(block.first, block);
    this.byAge.add(block);
  }
}
