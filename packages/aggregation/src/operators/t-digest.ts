import { EngineOperator } from '../engine-operator.js';
import type { GroupedRows } from '../operator.js';
import { doublesOf } from '../sums/terms.js';
import { interpolate } from './interpolate.js';

/** No centroid spans more than this angle, where a fraction q of the values lies at the angle acos(1 − 2q). */
const ANGLE = Math.PI / 200;
const MOST_WAITING = 1024;

/** Dunning's t-digest: values merged into a few hundred centroids, which are smallest towards the two ends. */
class TDigest {
  private means: number[] = [];
  private weights: number[] = [];
  private waiting: number[] = [];
  private count = 0;
  private least = Infinity;
  private greatest = -Infinity;
  private below = 0;
  private above = 0;
  private hasNaN = false;

  add(value: number): void {
    if (Number.isFinite(value)) {
      if (this.waiting.push(value) === MOST_WAITING) this.mergeWaiting();
    } else if (value > 0) this.above++;
    else if (value < 0) this.below++;
    else this.hasNaN = true;
  }

  percentile(p: number): number {
    if (this.hasNaN) return NaN;
    if (this.waiting.length > 0) this.mergeWaiting();
    const { means, weights, count, below, above } = this;
    const rank = p * (below + count + above - 1) - below;
    if (rank < 0 || rank > count - 1) return (rank < 0 ? -Infinity : 0) + (rank > count - 1 ? Infinity : 0);
    let lastRank = 0;
    let lastValue = this.least;
    for (let i = 0, before = 0; i < means.length; before += weights[i++]) {
      const centre = before + (weights[i] - 1) / 2;
      if (rank < centre) return interpolate(lastValue, means[i], (rank - lastRank) / (centre - lastRank));
      lastRank = centre;
      lastValue = means[i];
    }
    return rank === count - 1
      ? this.greatest
      : interpolate(lastValue, this.greatest, (rank - lastRank) / (count - 1 - lastRank));
  }

  private mergeWaiting(): void {
    const fresh = new Float64Array(this.waiting).sort();
    const { means: oldMeans, weights: oldWeights } = this;
    const means: number[] = (this.means = []);
    const weights: number[] = (this.weights = []);
    const count = (this.count += fresh.length);
    this.waiting = [];
    this.least = Math.min(this.least, fresh[0]);
    this.greatest = Math.max(this.greatest, fresh[fresh.length - 1]);
    for (let i = 0, j = 0, seen = 0, limit = 0; seen < count;) {
      const isOld = j === fresh.length || (i < oldMeans.length && oldMeans[i] <= fresh[j]);
      const weight = isOld ? oldWeights[i] : 1;
      const mean = isOld ? oldMeans[i++] : fresh[j++];
      if (seen + weight <= limit) {
        const last = means.length - 1;
        means[last] = interpolate(means[last], mean, weight / (weights[last] += weight));
      } else {
        means.push(mean);
        weights.push(weight);
        limit = (count * (1 - Math.cos(Math.min(Math.PI, Math.acos(1 - (2 * seen) / count) + ANGLE)))) / 2;
      }
      seen += weight;
    }
  }
}

/** A digest for each group. One with a single value is held as that value. */
export class Digests extends EngineOperator {
  private readonly digests: (TDigest | number | null)[] = [];

  grow(slotLimit: number): void {
    while (this.digests.length < slotLimit) this.digests.push(null);
  }

  add({ size, slots, inputs: [chunk] }: GroupedRows): void {
    const { digests } = this;
    const values = doublesOf(chunk, size, 0);
    for (let i = 0; i < size; i++) {
      if (chunk.isNull(i)) continue;
      const held = digests[slots[i]];
      if (typeof held === 'number') (digests[slots[i]] = new TDigest()).add(held);
      if (held === null) digests[slots[i]] = values[i];
      else (digests[slots[i]] as TDigest).add(values[i]);
    }
  }

  release(slot: number): void {
    this.digests[slot] = null;
  }

  percentile(slot: number, p: number): number | null {
    const held = this.digests[slot];
    return held instanceof TDigest ? held.percentile(p) : held;
  }
}
