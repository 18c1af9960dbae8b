import { ChunkBuffer } from '@tickframe/chunk';
import type { ChunkForm } from '@tickframe/chunk/internal';
import { type ColumnReader, ColumnSource, laneOf } from '@tickframe/column-source';
import type { ColumnType } from '@tickframe/values';
import type { KeyIndex } from './key-index.js';

/**
 * One key column of a table whose row keys are slots, read from the index itself. A slot's key never changes, so previous
 * values are right for as long as its owner releases slots only between cycles.
 */
export class SlotKeyColumn extends ColumnSource {
  readonly type: ColumnType;

  constructor(
    private readonly index: KeyIndex,
    private readonly column: number,
  ) {
    super();
    this.type = index.columns[column].type;
  }

  override get canThrow(): boolean {
    return false;
  }

  reader(): ColumnReader {
    return this.readerAs('stored');
  }

  override readerAs(form: ChunkForm): ColumnReader {
    const { index, column, type } = this;
    const buffers = [new ChunkBuffer(), new ChunkBuffer(), new ChunkBuffer()];
    const [slotBuffer, buffer, spare] = buffers;
    return {
      getChunk: (keys) => {
        const { size } = keys;
        const { slotLimit } = index;
        if (slotLimit === 0) return buffer.take(laneOf(type), size).fill(null);
        const slots = slotBuffer.ints(size);
        for (let i = 0; i < size; i++) slots[i] = keys.at(i) < slotLimit ? keys.at(i) : 0;
        const chunk = index.readKeyWords(column, slots, size, buffer, spare);
        if (form === 'stored' && chunk.scale >= 0) return spare.take('object', size).copyFrom(chunk);
        for (let i = 0; i < size; i++) if (keys.at(i) >= slotLimit) chunk.setNull(i);
        return chunk;
      },
      close: () => buffers.forEach((each) => each.close()),
    };
  }
}
