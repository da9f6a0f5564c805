const PAGE_BYTES = 65_536;
const compiled = new Map<string, WebAssembly.Module>();

/** A kernel's functions, its memory, and the address of each region of it. */
export interface Instance<Exports, Region extends string> {
  readonly exports: Exports;
  readonly buffer: ArrayBuffer;
  readonly address: Readonly<Record<Region, number>>;
}

/**
 * Starts an inlined kernel on fresh, zeroed memory with regions of the given byte sizes, each aligned to a cache line.
 * Fresh memory keeps one data set out of the next one's run.
 */
export function instantiate<Exports, Region extends string>(
  binary: string,
  sizes: Readonly<Record<Region, number>>,
): Instance<Exports, Region> {
  let module = compiled.get(binary);
  if (!module) {
    module = new WebAssembly.Module(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
    compiled.set(binary, module);
  }
  const address = {} as Record<Region, number>;
  // The first page is left to the compiler's static data.
  let end = PAGE_BYTES;
  for (const region of Object.keys(sizes) as Region[]) {
    address[region] = end;
    end += Math.ceil(sizes[region] / 64) * 64;
  }
  const memory = new WebAssembly.Memory({ initial: Math.ceil(end / PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { exports: exports as Exports, buffer: memory.buffer, address };
}
