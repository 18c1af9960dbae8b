import type { Chunk, ChunkBuffer } from '@tickframe/chunk';
import { grown, MAX_SCALE, powerOfTen, toUnits, trySimd, UNITS_LIMIT } from '@tickframe/chunk/internal';
import { Decimal } from '@tickframe/values';
import type { GroupedRows } from '../operator.js';
import { FloatSums } from './float-sums.js';
import { Sums, type Term, type Total, ZERO_TOTAL } from './sums.js';
import { doubleRoom, nullsOf } from './terms.js';

/**
 * Exact sums of any size, of decimals and integers and of their products. A chunk whose terms are all below 2⁵³ units is
 * summed as whole doubles, beside the other chunks of its scale, so a scale that grows rewrites nothing. The rest are summed
 * as `Decimal`s.
 */
export class DecimalSums extends Sums {
  private readonly byScale: { readonly scale: number; readonly units: FloatSums }[] = [];
  private wide: { readonly sums: Decimal[]; counts: Float64Array } | null = null;
  private slotLimit = 0;

  constructor(private readonly term: Term) {
    super();
  }

  grow(slotLimit: number): void {
    this.slotLimit = slotLimit;
    for (const { units } of this.byScale) units.grow(slotLimit);
    const { wide } = this;
    if (wide === null) return;
    while (wide.sums.length < slotLimit) wide.sums.push(ZERO_TOTAL.finite);
    wide.counts = grown(wide.counts, slotLimit);
  }

  release(slot: number): void {
    for (const { units } of this.byScale) units.release(slot);
    if (this.wide === null) return;
    this.wide.sums[slot] = ZERO_TOTAL.finite;
    this.wide.counts[slot] = 0;
  }

  count(slot: number): number {
    let count = this.wide === null ? 0 : this.wide.counts[slot];
    for (const { units } of this.byScale) count += units.count(slot);
    return count;
  }

  total(slot: number): Total {
    let finite = this.wide === null ? ZERO_TOTAL.finite : this.wide.sums[slot];
    for (const { scale, units } of this.byScale)
      finite = finite.plus(new Decimal(units.total(slot).finite.units, scale));
    return { ...ZERO_TOTAL, finite };
  }

  override get scale(): number {
    return this.byScale.length === 1 ? this.byScale[0].scale : 0;
  }

  override units(slot: number): number {
    return this.wide === null && this.byScale.length === 1 ? this.byScale[0].units.quotient(slot, 1) : NaN;
  }

  /** The sums as decimal words, with null where there are no terms. Null if one of them has no word. */
  readWords(slots: Int32Array, size: number, buffer: ChunkBuffer): Chunk | null {
    if (this.wide !== null) return null;
    const out = buffer.take('float64', size);
    const top = (out.scale = Math.max(0, ...this.byScale.map(({ scale }) => scale)));
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (const { scale, units } of this.byScale) {
        sum += units.quotient(slots[i], 1) * powerOfTen(top - scale);
        if (!(Math.abs(sum) < UNITS_LIMIT)) return null;
      }
      out.float64[i] = sum / powerOfTen(top);
      if (this.count(slots[i]) === 0) out.setNull(i);
    }
    return out;
  }

  protected addTotal(slot: number, { finite }: Pick<Total, 'finite'>, count: number, sign: number): void {
    if (this.wide === null) {
      this.wide = { sums: [], counts: new Float64Array(0) };
      this.grow(this.slotLimit);
    }
    const { sums, counts } = this.wide;
    sums[slot] = sign > 0 ? sums[slot].plus(finite) : sums[slot].minus(finite);
    counts[slot] += sign * count;
  }

  protected accumulate(rows: GroupedRows, sign: number): void {
    const { size, slots, inputs } = rows;
    const nulls = nullsOf(inputs, size);
    const scale = Math.max(0, inputs[0].scale) + (this.term === 'product' ? Math.max(0, inputs[1].scale) : 0);
    const terms = scale <= MAX_SCALE ? this.termsOf(inputs, nulls, size) : null;
    if (terms !== null) return this.unitsOf(scale).addValues(rows, terms, nulls, sign);
    for (let i = 0; i < size; i++) {
      if (nulls !== null && nulls[i] !== 0) continue;
      let finite = decimalAt(inputs[0], i);
      if (this.term === 'magnitude') finite = finite.abs();
      else if (this.term === 'product') finite = finite.times(decimalAt(inputs[1], i));
      this.addTotal(slots[i], { finite }, 1, sign);
    }
  }

  /** Null if a term has too many units. */
  private termsOf([first, second]: readonly Chunk[], nulls: Uint8Array | null, size: number): Float64Array | null {
    const terms = doubleRoom(0, size);
    if (!toUnits(first, Math.max(0, first.scale), terms, size)) return null;
    if (this.term === 'magnitude') for (let i = 0; i < size; i++) terms[i] = Math.abs(terms[i]);
    if (this.term !== 'product') return terms;
    const factors = doubleRoom(1, size);
    if (second === first) factors.set(terms.subarray(0, size));
    else if (!toUnits(second, Math.max(0, second.scale), factors, size)) return null;
    if (trySimd('multiplyWholes', terms, factors, terms, size)) return terms;
    for (let i = 0; i < size; i++)
      if (!(Math.abs((terms[i] *= factors[i])) < 2 ** 53) && (nulls === null || nulls[i] === 0)) return null;
    return terms;
  }

  private unitsOf(scale: number): FloatSums {
    let part = this.byScale.find((each) => each.scale === scale);
    if (part === undefined) {
      this.byScale.push((part = { scale, units: new FloatSums() }));
      part.units.grow(this.slotLimit);
    }
    return part.units;
  }
}

function decimalAt(chunk: Chunk, index: number): Decimal {
  const value = chunk.get(index) as string | bigint | number;
  return Decimal.from(typeof value === 'number' ? BigInt(value) : value);
}
