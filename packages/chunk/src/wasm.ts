/**
 * Null where WebAssembly or its SIMD instructions are missing, or a Content Security Policy forbids them, so every caller
 * keeps a plain path.
 */
export function compile(base64: string): object | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
  } catch {
    return null;
  }
}

/** The exports of a small module that has no imports, or null as for `compile`. */
export function instantiate<Exports>(base64: string): (Exports & { memory: { buffer: ArrayBuffer } }) | null {
  const module = compile(base64);
  try {
    return module && (new WebAssembly.Instance(module).exports as never);
  } catch {
    return null;
  }
}

/** An instance of a module that imports `host.memory`, with at least this many bytes. Null if they cannot be had. */
export function instanceWith<Exports>(
  module: object | null,
  bytes: number,
): { exports: Exports; buffer: ArrayBuffer } | null {
  if (module === null) return null;
  try {
    const pages = Math.ceil(bytes / 65536);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    return {
      exports: new WebAssembly.Instance(module, { host: { memory } }).exports as Exports,
      buffer: memory.buffer,
    };
  } catch {
    return null;
  }
}
