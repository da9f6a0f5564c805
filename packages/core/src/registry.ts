import { InputError } from "./errors.js";
import type { AnyMethod } from "./method.js";
import { suggest } from "./suggest.js";

/** A named list of methods. */
export interface Plugin {
  /** The name of its package. */
  readonly name: string;
  /** The version of these interfaces that it was written for. */
  readonly interfaceVersion: 1;
  readonly methods: readonly AnyMethod[];
}

/** A registered method and the name of the plugin that brought it. */
export interface RegistryEntry {
  readonly method: AnyMethod;
  readonly plugin: string;
  /** The private method whose exact form this is: the one that it names, or for an id `ID-plain` the method `ID`. */
  readonly exactFormOf?: string;
}

/** The methods that a program knows by id. */
export interface Registry {
  /** Adds all of a plugin's methods, or none if one is refused. */
  use(plugin: Plugin): Registry;
  /** Throws an {@link InputError} for an unknown id, with the nearest known one. */
  get(id: string): RegistryEntry;
  /** Every method, in the order in which they were added. */
  list(): RegistryEntry[];
}

/** `t.test`, `T test` and `ttest` are one name. */
const bare = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The methods that are known by this name elsewhere, or else the nearest id. */
function suggestMethod(name: string, entries: readonly RegistryEntry[]): string {
  const ids = (among: readonly RegistryEntry[]): string[] => among.map(({ method }) => method.id);
  const meant = entries.filter(({ method }) => method.knownAs?.some((other) => bare(other) === bare(name)));
  if (meant.length === 0) return suggest(name, ids(entries));
  return `Did you mean "${ids(meant).join('" or "')}"?`;
}

/** An empty registry. Importing a package registers nothing. */
export function createRegistry(): Registry {
  let entries = new Map<string, RegistryEntry>();
  const registry: Registry = {
    use(plugin) {
      if (typeof plugin?.name !== "string" || !Array.isArray(plugin.methods)) {
        throw new InputError("plugin", "must be an object with a name, an interfaceVersion and a list of methods.");
      }
      if (plugin.interfaceVersion !== 1) {
        throw new InputError(
          plugin.name,
          `needs interface version ${plugin.interfaceVersion}, and this Hushstat has version 1. Install matching releases.`,
        );
      }
      const extended = new Map(entries);
      for (const method of plugin.methods) {
        if (typeof method !== "function" || typeof method.id !== "string") {
          throw new InputError(plugin.name, "lists something that is not a method. Make each with defineMethod.");
        }
        const owner = extended.get(method.id)?.plugin;
        if (owner) throw new InputError(plugin.name, `the id "${method.id}" is taken by ${owner}. Rename one of them.`);
        const exactFormOf = method.exactFormOf ?? /^(.+)-plain$/.exec(method.id)?.[1];
        extended.set(method.id, { method, plugin: plugin.name, ...(exactFormOf && { exactFormOf }) });
      }
      entries = extended;
      return registry;
    },
    get(id) {
      const entry = entries.get(id);
      if (!entry) throw new InputError("", `unknown method "${id}". ${suggestMethod(id, [...entries.values()])}`);
      return entry;
    },
    list: () => [...entries.values()],
  };
  return registry;
}
