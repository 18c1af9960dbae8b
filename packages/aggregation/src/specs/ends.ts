import { RowSequence } from '@tickframe/rowset';
import type { FromColumn } from '@tickframe/table';
import { RowsByGroup, RunningEndRows } from '../operators/end-rows.js';
import type { AggSpec, SpecContext, SpecResult } from '../spec.js';

/** The value in the group's first row, even if it is null. */
export function first<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'same'>> {
  return { bind: (context) => bindEnd(context, 'first', column) };
}

/** The value in the group's last row, even if it is null. */
export function last<Column extends string>(column: Column): AggSpec<Column, FromColumn<Column, 'same'>> {
  return { bind: (context) => bindEnd(context, 'last', column) };
}

function bindEnd(context: SpecContext, end: 'first' | 'last', column: string): SpecResult {
  const source = context.input(column).column;
  const ends = context.operator('endRows', [], () => (context.removes ? new RowsByGroup() : new RunningEndRows()));
  const reader = source.reader();
  const sequence = new RowSequence();
  return {
    type: source.type,
    read(slots, out) {
      const keys = sequence.prepare(out.size);
      for (let i = 0; i < out.size; i++) keys[i] = ends[end](slots[i])!;
      out.copyFrom(reader.getChunk(sequence));
      reader.close();
    },
  };
}
