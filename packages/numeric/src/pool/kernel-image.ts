/** An inlined kernel and the memory that it was given, in a form that can be sent to a worker. */
export interface KernelImage {
  readonly binary: string;
  readonly buffer: ArrayBuffer;
}

/** Starts a kernel on its own copy of the image's memory. It is self-contained, so it can be a pool's helper. */
export function resumeKernel(image: KernelImage): { exports: unknown; buffer: ArrayBuffer } {
  const module = new WebAssembly.Module(Uint8Array.from(atob(image.binary), (character) => character.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: image.buffer.byteLength / 65_536 });
  new Uint8Array(memory.buffer).set(new Uint8Array(image.buffer));
  return { exports: new WebAssembly.Instance(module, { env: { memory } }).exports, buffer: memory.buffer };
}
