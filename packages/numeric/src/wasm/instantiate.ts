const PAGE_BYTES = 65_536;
const compiled = new Map<string, WebAssembly.Module>();

/** A kernel's functions, its memory, and the address of each region of it. */
export interface Instance<Exports, Region extends string> {
  readonly exports: Exports;
  readonly buffer: ArrayBuffer;
  readonly address: Readonly<Record<Region, number>>;
}

function compile(binary: string): WebAssembly.Module {
  const module =
    compiled.get(binary) ??
    new WebAssembly.Module(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
  compiled.set(binary, module);
  return module;
}

/** A module whose one function gives a vector of zeros. */
const SIMD_PROBE = "AGFzbQEAAAABBQFgAAF7AwIBAAoKAQgAQQD9D/1iCw==";
let isAllowed: boolean | undefined;

/** False where WebAssembly SIMD is missing, or a page's content security policy forbids it. */
export function hasWebAssembly(): boolean {
  try {
    return (isAllowed ??= Boolean(compile(SIMD_PROBE)));
  } catch {
    return (isAllowed = false);
  }
}

/**
 * Starts an inlined kernel on fresh, zeroed memory with regions of the given byte sizes, each aligned to a cache line.
 * Fresh memory keeps one data set out of the next one's run. A `twin` takes its place where WebAssembly cannot run.
 */
export function instantiate<Exports, Region extends string>(
  binary: string,
  sizes: Readonly<Record<Region, number>>,
  twin?: (buffer: ArrayBuffer) => unknown,
): Instance<Exports, Region> {
  const address = {} as Record<Region, number>;
  // The first page is left to the compiler's static data.
  let end = PAGE_BYTES;
  for (const region of Object.keys(sizes) as Region[]) {
    address[region] = end;
    end += Math.ceil(sizes[region] / 64) * 64;
  }
  if (twin && !hasWebAssembly()) {
    const buffer = new ArrayBuffer(end);
    return { exports: twin(buffer) as Exports, buffer, address };
  }
  const memory = new WebAssembly.Memory({ initial: Math.ceil(end / PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(compile(binary), { env: { memory } });
  return { exports: exports as Exports, buffer: memory.buffer, address };
}
