import { damaged } from '../explain.js';
import { Place, SLACK, type Workspace } from './workspace.js';

/** An element of three bytes makes at most 64. */
const MAX_RATIO = 22;

/** Unpacks `length` bytes into the workspace. `withoutWasm` fills its output in plain JavaScript, or throws. */
export function unpackSnappy(
  packed: Uint8Array,
  length: number,
  workspace: Workspace,
  withoutWasm: (packed: Uint8Array, output: Uint8Array) => void,
): Uint8Array {
  if (length > MAX_RATIO * packed.length) throw damaged('Snappy data is too short for its page');
  const { bytes, loops } = workspace.heapFor(length + SLACK + packed.length);
  const end = Place.Output + length;
  const output = bytes.subarray(Place.Output, end);
  if (loops === null) return (withoutWasm(packed, output), output);
  // The elements follow their length, which the page has too.
  const elements = packed.subarray(packed.findIndex((byte) => byte < 0x80) + 1);
  const start = end + SLACK;
  bytes.set(elements, start);
  if (!loops.snappy(start, start + elements.length, Place.Output, end)) throw damaged('Snappy data is not valid');
  return output;
}
