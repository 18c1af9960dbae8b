import { json } from 'node:stream/consumers';
import { getHeapSnapshot } from 'node:v8';

/** Live bytes. */
export interface Memory {
  /** All of the heap that a program can make grow: objects, arrays, strings and closures. */
  objects: number;
  /** What typed arrays hold. */
  buffers: number;
  /** Compiled code and V8's records about it. It grows by megabytes as rare paths get hot, so it would hide a leak. */
  code: number;
}

/** Readings of a healthy run differ by up to this much. Over a full run it is less than one small object a cycle. */
const ALLOWED_GROWTH = { objects: 200_000, buffers: 300_000 };
/** Sizes follow the rows of the moment, so each end of a run is judged by the median of this many readings. */
const READINGS_AN_END = 3;
export const MIN_READINGS = 2 * READINGS_AN_END;

interface HeapSnapshot {
  snapshot: { meta: { node_fields: string[]; node_types: [string[]] } };
  nodes: number[];
  strings: string[];
}

/** From a heap snapshot, because no counter of V8's tells code from data. */
export async function measureMemory(): Promise<Memory> {
  const { snapshot, nodes, strings } = (await json(getHeapSnapshot())) as HeapSnapshot;
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [type, name, size] = ['type', 'name', 'self_size'].map((field) => fields.indexOf(field));
  const memory = { objects: 0, buffers: 0, code: 0 };
  for (let at = 0; at < nodes.length; at += fields.length) {
    memory[kindOf(types[0][nodes[at + type]], strings[nodes[at + name]])] += nodes[at + size];
  }
  return memory;
}

function kindOf(type: string, name: string): keyof Memory {
  if (type === 'native' && name === 'system / JSArrayBufferData') return 'buffers';
  // These lists name the optimised code that depends on each shape.
  return type === 'code' || (type === 'hidden' && name === 'system / WeakArrayList') ? 'code' : 'objects';
}

/** A sentence for each kind of data that grew too much between the first readings and the last. */
export function leaksIn(readings: readonly Memory[]): string[] {
  return (['objects', 'buffers'] as const).flatMap((kind) => {
    const sizes = readings.map((reading) => reading[kind]);
    const growth = median(sizes.slice(-READINGS_AN_END)) - median(sizes.slice(0, READINGS_AN_END));
    return growth > ALLOWED_GROWTH[kind] ? [`The ${kind} grew by ${Math.round(growth / 1000)} kB.`] : [];
  });
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}
