import type { Chunk } from '@tickframe/chunk';
import { int64ToDoubles } from '@tickframe/chunk/internal';

// Terms are used up before other code runs, so all operators can share the room for them.
const room = { doubles: [] as Float64Array[], nulls: /* @__PURE__ */ new Uint8Array(0) };

/** Room for `size` doubles. Each `purpose`, a small number, has its own. */
export function doubleRoom(purpose: number, size: number): Float64Array {
  const doubles = room.doubles[purpose];
  return doubles?.length >= size ? doubles : (room.doubles[purpose] = new Float64Array(Math.max(size, 4096)));
}

/** The values of any numeric or bool chunk as doubles. */
export function doublesOf(chunk: Chunk, size: number, purpose: number): Float64Array {
  if (chunk.lane === 'float64') return chunk.float64;
  const doubles = doubleRoom(purpose, size);
  if (chunk.lane === 'int32') doubles.set(chunk.int32.subarray(0, size));
  else if (chunk.lane === 'int64') int64ToDoubles(chunk, doubles, size);
  else for (let i = 0; i < size; i++) doubles[i] = Number(chunk.get(i));
  return doubles;
}

/** The rows in which either of up to two inputs is null. */
export function nullsOf(inputs: readonly Chunk[], size: number): Uint8Array | null {
  const first = inputs[0].nulls;
  const second = inputs[inputs.length - 1].nulls;
  if (first === null || second === null || first === second) return first ?? second;
  if (room.nulls.length < size) room.nulls = new Uint8Array(Math.max(size, 4096));
  const { nulls } = room;
  for (let i = 0; i < size; i++) nulls[i] = first[i] | second[i];
  return nulls;
}
