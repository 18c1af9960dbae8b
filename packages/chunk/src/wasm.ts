/**
 * The exports of a small module that has no imports. Null where WebAssembly or its SIMD instructions are missing, or a
 * Content Security Policy forbids them, so every caller keeps a plain path.
 */
export function instantiate<Exports>(base64: string): (Exports & { memory: { buffer: ArrayBuffer } }) | null {
  try {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as never;
  } catch {
    return null;
  }
}
