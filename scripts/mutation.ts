// Deliberate privacy faults, which show that the tests can fail. They change the source in memory, never on disk.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** One fault. A package's `test/mutations.ts` has a list of them as its default export. */
export interface Mutation {
  /** The methods that it breaks. */
  readonly family: string;
  readonly fault: "half the noise" | "no clipping";
  /** From the repository's root. */
  readonly file: string;
  /** Text that stands exactly once in the file. */
  readonly find: string;
  readonly replace: string;
  /** The test file that must turn red, from the repository's root. */
  readonly test: string;
  /** A pattern of test names, to run only part of that file. */
  readonly only?: string;
}

/** Every package's mutations, each under a label of the form `package/family: fault`. */
export async function allMutations(): Promise<[label: string, mutation: Mutation][]> {
  const labelled: [string, Mutation][] = [];
  for (const owner of readdirSync("packages")) {
    const folder = resolve("packages", owner, "test");
    const lists = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith("mutations.ts")) : [];
    for (const list of lists) {
      for (const mutation of (await import(pathToFileURL(resolve(folder, list)).href)).default as Mutation[])
        labelled.push([`${owner}/${mutation.family}: ${mutation.fault}`, mutation]);
    }
  }
  return labelled;
}

/** The file's text with the fault in it. */
export function mutatedSource({ file, find, replace }: Mutation): string {
  const parts = readFileSync(file, "utf8").split(find);
  if (parts.length !== 2) throw new Error(`${file} has "${find}" ${parts.length - 1} times. Update the mutation.`);
  return parts.join(replace);
}

/** A Vite plugin that serves the faulty file in place of the real one. */
export function mutationPlugin(mutation: Mutation): { name: string; enforce: "pre"; load(id: string): string | null } {
  const path = resolve(mutation.file);
  return { name: "mutation", enforce: "pre", load: (id) => (resolve(id) === path ? mutatedSource(mutation) : null) };
}
