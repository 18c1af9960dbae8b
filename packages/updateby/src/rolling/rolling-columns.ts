import { chunkSize } from '@tickframe/chunk';
import type { TableUpdate } from '@tickframe/table';
import type { RollingOperator } from '../operator.js';
import type { OperatorGroup } from '../operator-group.js';
import type { Edit, Timeline } from '../order/timeline.js';
import { type Bounds, boundsOf, type Span } from './bounds.js';
import { StepBatch } from './step-batch.js';
import { type Frame, looksAhead } from './window.js';
import { WindowPlanner } from './window-planner.js';

/** The columns that share one window. Works out which rows a change touches, after the timeline has taken it. */
export class RollingColumns {
  private readonly looksAhead: boolean;
  private readonly bounds: Bounds;
  private readonly mirror: Bounds;
  private readonly batch: StepBatch;
  private readonly planner: WindowPlanner;

  constructor(
    readonly group: OperatorGroup<RollingOperator>,
    readonly timeline: Timeline,
    frame: Frame,
  ) {
    this.looksAhead = looksAhead(frame);
    this.bounds = boundsOf(frame, timeline.lists);
    this.mirror = this.bounds.mirrored();
    this.batch = new StepBatch(group);
    this.planner = new WindowPlanner(timeline.lists, this.bounds, this.batch);
  }

  /**
   * Rows were appended to the first `count` of `slots`, whose lists had `oldSizes`. With `isFinal` these keys will get
   * no more, so each hands its cells on to the next.
   */
  append(slots: Int32Array, count: number, oldSizes: Int32Array, isFinal: boolean): void {
    const { planner, mirror } = this;
    const { starts, sizes } = this.timeline.lists;
    planner.grow(sizes.length);
    this.batch.wanted = this.group.members;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      const oldSize = oldSizes[i];
      const size = sizes[slot];
      if (this.looksAhead && oldSize > 0 && size > oldSize) {
        const start = mirror.startOf(starts[slot], size, oldSize, oldSize);
        planner.plan(slot, start, Math.min(oldSize, mirror.endOf(starts[slot], size, size - 1, size)));
      }
      planner.plan(slot, oldSize, size);
      if (isFinal) planner.forget(slot, 0);
    }
    this.finish();
  }

  edit(edits: ReadonlyMap<number, readonly Edit[]>, update: TableUpdate): void {
    const { planner, batch, group } = this;
    const { starts, sizes } = this.timeline.lists;
    const modified = group.modifiedBy(update);
    const moves = [...edits.values()].some((list) => list.some(({ kind }) => kind !== 'modified'));
    planner.grow(sizes.length);
    batch.wanted = moves ? group.members : modified;
    for (const [slot, list] of edits) {
      const spans: Span[] = [];
      for (const edit of list) {
        if (edit.kind === 'modified' && modified.length === 0) continue;
        planner.forget(slot, edit.position);
        spans.push(this.bounds.touchedBy(starts[slot], sizes[slot], edit));
        if (edit.kind === 'inserted') spans.push([edit.position, edit.position + 1]);
      }
      let done = 0;
      for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
        if (end > done) planner.plan(slot, Math.max(start, done), (done = end));
      }
    }
    this.finish();
  }

  private finish(): void {
    const { group } = this;
    this.batch.run();
    this.timeline.timeless.forEachSequence(chunkSize(), (keys) => {
      for (const member of group.members) group.write(member, keys, (out) => out.fill(null));
    });
    if (this.planner.resetIfSparse()) group.dropCells();
  }
}
