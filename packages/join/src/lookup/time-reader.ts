import type { RowSequence } from '@tickframe/rowset';
import type { Side } from '../matching/side.js';

/** A side's times, multiplied by `sign`. */
export class TimeReader {
  /** The latest read. A row with no time has NaN. */
  times = new Float64Array(0);
  rests = new Float64Array(0);

  constructor(
    private readonly side: Side,
    private readonly sign: 1 | -1,
  ) {}

  read(keys: RowSequence, previous = false): this {
    const { sign } = this;
    const { size } = keys;
    if (this.times.length < size) [this.times, this.rests] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    const { times, rests } = this;
    const [{ float64: values, nulls }, rest] = this.side.times.getChunks(keys, previous);
    for (let i = 0; i < size; i++) times[i] = sign * values[i];
    if (nulls !== null) for (let i = 0; i < size; i++) if (nulls[i] !== 0) times[i] = NaN;
    if (rest !== undefined) for (let i = 0; i < size; i++) rests[i] = sign * rest.float64[i];
    return this;
  }
}
