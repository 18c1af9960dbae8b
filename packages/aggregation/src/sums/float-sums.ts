import type { WritableChunk } from '@tickframe/chunk';
import { sumError } from '@tickframe/chunk/internal';
import { inBatches } from '../large-state.js';
import type { GroupedRows } from '../operator.js';
import { addToMany, addToOne, addWholesToMany, COUNT, LOW, LOWEST, readPlain, STRIDE } from './float-kernels.js';
import { exactDecimal } from './rounding.js';
import { addTotals, Sums, type Total, unboundedPart, ZERO_TOTAL } from './sums.js';
import { doubleRoom, doublesOf, nullsOf } from './terms.js';
import { SumCells, WasmSums } from './wasm-sums.js';

/** A sum as two doubles, good to about 100 bits. */
export interface DoublePair {
  high: number;
  low: number;
}

/** Exact sums of doubles. A slot is three doubles, and what even those would round goes to its spill. */
export class FloatSums extends Sums {
  private readonly state = new SumCells();
  private readonly spills = new Map<number, Total>();

  constructor(
    private readonly takesMagnitudes = false,
    /** Whether every term is a whole number of at most 32 bits. */
    private readonly isWhole = false,
  ) {
    super();
  }

  private get cells(): Float64Array {
    return this.state.array;
  }

  grow(slotLimit: number): void {
    this.state.grow(STRIDE * slotLimit);
  }

  release(slot: number): void {
    this.cells.fill(0, STRIDE * slot, STRIDE * (slot + 1));
    this.spills.delete(slot);
  }

  count(slot: number): number {
    return this.cells[STRIDE * slot + COUNT];
  }

  /** Also moves what it can back into the doubles, so that a slot is slow only while it has to be. */
  total(slot: number): Total {
    const { cells } = this;
    const at = STRIDE * slot;
    const spill = this.spills.get(slot) ?? ZERO_TOTAL;
    let { finite } = spill;
    for (let i = 0; i <= LOWEST; i++) if (cells[at + i] !== 0) finite = finite.plus(exactDecimal(cells[at + i]));
    const total = { ...spill, finite };
    if (spill === ZERO_TOTAL) return total;
    for (let i = 0; i <= LOWEST; i++) {
      const part = finite.toNumber();
      cells[at + i] = Number.isFinite(part) ? part : 0;
      finite = finite.minus(exactDecimal(cells[at + i]));
    }
    if (finite.units === 0n && unboundedPart(spill) === 0) this.spills.delete(slot);
    else this.spills.set(slot, { ...spill, finite });
    return total;
  }

  override quotient(slot: number, divisor: number): number {
    const at = STRIDE * slot;
    const sum = this.cells[at] + this.cells[at + LOW];
    const isPlain = this.cells[at + LOWEST] === 0 && sum - sum === 0 && !this.hasSpill(slot);
    return isPlain ? sum / divisor : this.carefulQuotient(slot, divisor);
  }

  override readQuotients(slots: Int32Array, out: WritableChunk, isMean: boolean): void {
    const isPlain = this.spills.size === 0 && readPlain(this.cells, slots, out, isMean);
    if (!isPlain) super.readQuotients(slots, out, isMean);
  }

  /** False when only `total` can tell. */
  readPair(slot: number, out: DoublePair): boolean {
    const { cells } = this;
    const at = STRIDE * slot;
    const high = (out.high = cells[at] + cells[at + LOW]);
    out.low = sumError(cells[at], cells[at + LOW], high) + cells[at + LOWEST];
    return Math.abs(out.low) <= 1e-15 * Math.abs(high) && !this.hasSpill(slot);
  }

  addValues(rows: GroupedRows, values: Float64Array, nulls: Uint8Array | null, sign: number): void {
    const { size, slots, onlySlot } = rows;
    const wasm = WasmSums.suiting(size);
    const parts = onlySlot >= 0 && nulls === null ? wasm?.condense(values, size) : null;
    if (parts) {
      for (let i = 0; i < 4; i++) this.addCarefully(onlySlot, parts[i], sign);
      this.cells[STRIDE * onlySlot + COUNT] += sign * (size - 4);
      return;
    }
    const kernel = onlySlot >= 0 ? addToOne : this.isWhole ? addWholesToMany : addToMany;
    const done =
      onlySlot < 0 && wasm !== null ? wasm.addToMany(this.state, rows, values, nulls, sign, this.isWhole) : 0;
    const { cells } = this;
    inBatches(cells, STRIDE, slots, done, size, (start, end) => {
      for (let i = start; (i = kernel(cells, slots, values, nulls, i, end, sign)) < end; i++)
        this.addCarefully(slots[i], values[i], sign);
    });
  }

  addTotal(slot: number, total: Total, count: number, sign: number): void {
    this.cells[STRIDE * slot + COUNT] += sign * count;
    this.spills.set(slot, addTotals(this.spills.get(slot) ?? ZERO_TOTAL, total, sign));
  }

  protected accumulate(rows: GroupedRows, sign: number): void {
    const { size, inputs } = rows;
    const values = doublesOf(inputs[0], size, 0);
    const terms = this.takesMagnitudes ? doubleRoom(0, size) : values;
    if (this.takesMagnitudes) for (let i = 0; i < size; i++) terms[i] = Math.abs(values[i]);
    this.addValues(rows, terms, nullsOf(inputs, size), sign);
  }

  private hasSpill(slot: number): boolean {
    return this.spills.size > 0 && this.spills.has(slot);
  }

  private carefulQuotient(slot: number, divisor: number): number {
    const unbounded = unboundedPart(this.spills.get(slot) ?? ZERO_TOTAL);
    if (unbounded !== 0) return unbounded;
    const pair = { high: 0, low: 0 };
    if (this.readPair(slot, pair)) {
      // The low double has been rounded, which matters only next to a tie.
      const sum = pair.high + pair.low * (1 + 1e-12);
      if (sum === pair.high + pair.low * (1 - 1e-12) && Number.isFinite(sum)) return sum / divisor;
    }
    return super.quotient(slot, divisor);
  }

  private addCarefully(slot: number, value: number, sign: number): void {
    const { cells } = this;
    if (!Number.isFinite(value)) {
      return this.addTotal(slot, { ...ZERO_TOTAL, [value > 0 ? 'above' : value < 0 ? 'below' : 'nans']: 1 }, 1, sign);
    }
    cells[STRIDE * slot + COUNT] += sign;
    let rest = sign * value;
    for (let at = STRIDE * slot, last = at + LOWEST; at <= last; at++) {
      const sum = cells[at] + rest;
      const error = sumError(cells[at], rest, sum);
      if (!Number.isFinite(error)) break;
      cells[at] = sum;
      rest = error;
    }
    if (rest !== 0) this.addTotal(slot, { ...ZERO_TOTAL, finite: exactDecimal(rest) }, 0, 1);
  }
}
