import type { ReadonlyRowSet } from '@tickframe/rowset';
import { checkSameColumns, mergedChanges, MergeNode, type MergePart, type TableNode } from '@tickframe/table/internal';
import { TickframeError } from '@tickframe/values';
import type { PartsNode } from './parts-node.js';

/** A merge whose inputs come and go with the keys. */
class MergedPartsNode extends MergeNode {
  private readonly bySlot = new Map<number, MergePart>();

  constructor(
    private readonly keys: PartsNode,
    samples: readonly TableNode[],
  ) {
    const changes = mergedChanges(samples.map(({ changes }) => changes));
    super(samples, changes === 'add' && keys.changes === 'any' ? 'any' : changes, keys.graph);
    this.addParent(keys);
    this.attachParts(keys.rows);
    this.load();
  }

  protected override run(): void {
    const { update } = this.keys;
    if (update !== null) {
      for (const slot of update.removed) {
        this.detach(this.bySlot.get(slot)!);
        this.bySlot.delete(slot);
      }
      this.attachParts(update.added);
    }
    super.run();
  }

  private attachParts(slots: ReadonlyRowSet): void {
    for (const slot of slots) {
      const part = this.keys.takePart(slot);
      const label = (): string => `the part for ${this.keys.router.slots.index.describe(slot)}`;
      try {
        checkSameColumns(this, part, () => ['the other parts', label()]);
        if (this.changes !== 'none' && mergedChanges([this.changes, part.changes]) !== this.changes) {
          throw new TickframeError(
            'UNSUPPORTED',
            `Cannot merge: ${label()} changes in ways that the other parts do not`,
          );
        }
        this.bySlot.set(slot, this.attach(part));
      } finally {
        part.release();
      }
    }
  }
}

/** Call it inside `buildNode`. With no part to learn the columns from, it makes an empty one. */
export function mergeParts(keys: PartsNode): TableNode {
  const samples = keys.rows.size > 0 ? keys.rows.toArray().map((slot) => keys.takePart(slot)) : [keys.takeEmptyPart()];
  try {
    return new MergedPartsNode(keys, samples);
  } finally {
    for (const sample of samples) sample.release();
  }
}
