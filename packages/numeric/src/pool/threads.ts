// One interface over Node's worker threads and Web Workers. Node's modules are looked up at run time, so that a
// browser bundle holds no reference to them.

/** A running thread. */
export interface Thread {
  post(message: unknown): void;
  /** Whether this thread keeps the process alive. */
  hold(held: boolean): void;
  stop(): void;
}

/** What a thread's owner is told. */
export interface Listeners {
  onMessage(message: unknown): void;
  onFailure(error: unknown): void;
}

interface NodeWorker {
  on(event: string, listener: (value: unknown) => void): void;
  postMessage(message: unknown): void;
  ref(): void;
  unref(): void;
  terminate(): Promise<number>;
}

interface NodeModules {
  worker_threads: { Worker: new (source: string, options: object) => NodeWorker };
  os: { availableParallelism(): number };
}

function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: Name): NodeModules[Name] } };
  return process?.getBuiltinModule?.(name);
}

/** Whether this platform can start threads at all. */
export function hasThreads(): boolean {
  return typeof Worker === "function" || nodeModule("worker_threads") !== undefined;
}

/** The number of threads that can run at once here. */
export function processorCount(): number {
  return nodeModule("os")?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

function startWebWorker(responder: string, { onMessage, onFailure }: Listeners): Thread {
  const source = `"use strict"; const respond = ${responder}; onmessage = ({ data }) => postMessage(respond(data));`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(url);
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onmessageerror = () => onFailure(new Error("A worker's result could not be read."));
  worker.onerror = (event) => {
    event.preventDefault();
    onFailure(new Error(event.message ?? "A worker could not start. Allow blob: workers, or set workers to 1."));
  };
  return {
    post: (message) => worker.postMessage(message),
    hold: () => undefined,
    stop() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

/** Starts a thread that answers each message with the function that the expression `responder` evaluates to. */
export function startThread(responder: string, listeners: Listeners): Thread {
  const threads = nodeModule("worker_threads");
  if (!threads || typeof Worker === "function") return startWebWorker(responder, listeners);
  const source = `"use strict"; const respond = ${responder};
    const port = process.getBuiltinModule("worker_threads").parentPort;
    port.on("message", (data) => port.postMessage(respond(data)));`;
  // The source imports nothing, so the parent's loaders would only slow the start.
  const worker = new threads.Worker(source, { eval: true, execArgv: [] });
  worker.on("message", listeners.onMessage);
  worker.on("error", listeners.onFailure);
  worker.on("messageerror", listeners.onFailure);
  worker.on("exit", () => listeners.onFailure(new Error("A worker stopped before it finished.")));
  return {
    post: (message) => worker.postMessage(message),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
}
