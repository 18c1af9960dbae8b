/** Combines the bitmap at byte 0 of `memory` with the one after it, in place, and returns how many bits are set. */
export interface SimdModule {
  readonly memory: WebAssembly.Memory;
  combine(keepLeft: number, keepRight: number, common: number): number;
}

/** Undefined where WebAssembly or its SIMD instructions are missing, or a Content Security Policy forbids them. */
export function loadSimdModule(): SimdModule | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(assemble())).exports as unknown as SimdModule;
  } catch {
    return undefined;
  }
}

type Code = number | Code[];

/** The module is one loop, so it is written out here by instruction, and needs no build step. */
function assemble(): Uint8Array<ArrayBuffer> {
  const [i32, v128] = [0x7f, 0x7b];
  const get = (local: number): Code => [0x20, local];
  const set = (local: number): Code => [0x21, local];
  const tee = (local: number): Code => [0x22, local];
  const [loop, repeatIf, end] = [[0x03, 0x40], [0x0d, 0], 0x0b];
  const [constant, add, isBelow] = [0x41, 0x6a, 0x49];
  const simd = (...code: Code[]): Code => [0xfd, code];
  const load = (offset: Code): Code => simd(0x00, 4, offset);
  const lane = (index: number): Code => simd(0x1b, index);
  const [store, splat, and, xor] = [simd(0x0b, 4, 0), simd(0x11), simd(0x4e), simd(0x51)];
  const [popCount8, widenPairs8, add16, widenPairs16] = [simd(0x62), simd(0x7d), simd(0x8e, 1), simd(0x7f)];
  /** 8,192 in LEB128. */
  const bitmapBytes = [0x80, 0xc0, 0x00];

  // Locals 0 to 2 are the parameters.
  const [at, keepLeft, keepRight, common, word, counts] = [3, 4, 5, 6, 7, 8];
  const locals = [2, [1, i32], [5, v128]];
  const body = [
    [keepLeft, keepRight, common].map((mask, parameter) => [get(parameter), splat, set(mask)]),
    loop,
    [get(at), get(at), load(0), tee(word), get(keepLeft), and],
    [get(word), get(common), and, get(keepRight), xor, get(at), load(bitmapBytes), and],
    [xor, tee(word), store],
    [get(word), popCount8, widenPairs8, get(counts), add16, set(counts)],
    [get(at), constant, 16, add, tee(at), constant, bitmapBytes, isBelow, repeatIf],
    end,
    [get(counts), widenPairs16, tee(counts), lane(0)],
    [1, 2, 3].map((index) => [get(counts), lane(index), add]),
    end,
  ];

  const flatten = (code: Code): number[] => (typeof code === 'number' ? [code] : code.flatMap(flatten));
  const sized = (...code: Code[]): Code => {
    const bytes = flatten(code);
    return [0x80 | (bytes.length & 0x7f), bytes.length >> 7, bytes];
  };
  const text = (value: string): Code => [...value].map((letter) => letter.charCodeAt(0));
  const header = [text('\0asm'), 1, 0, 0, 0];
  const types = [1, sized(1, 0x60, [3, i32, i32, i32], [1, i32])];
  const functions = [3, sized(1, 0)];
  const onePageOfMemory = [5, sized(1, 0, 1)];
  const exports = [7, sized(2, [sized(text('memory')), 2, 0], [sized(text('combine')), 0, 0])];
  const code = [10, sized(1, sized(locals, body))];
  return Uint8Array.from(flatten([header, types, functions, onePageOfMemory, exports, code]));
}
