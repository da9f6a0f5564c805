import { InputError, type Plugin, type Registry } from "@hushstat/core";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { registryOf } from "@hushstat/query/internal";
import { BUILT_IN } from "./built-in.js";

/** A file or a package, looked up from the working folder first and from this installation second. */
function locate(name: string): string {
  try {
    const request = /\.[cm]?js$/.test(name) && existsSync(name) ? resolve(name) : name;
    return pathToFileURL(createRequire(resolve("index.js")).resolve(request)).href;
  } catch {
    return name;
  }
}

async function importPlugin(name: string): Promise<Plugin> {
  const module = await import(locate(name)).catch((error: Error) => {
    throw new InputError(
      "--plugin",
      `cannot load "${name}": ${error.message.split("\n")[0]}. Install it, or give its path.`,
    );
  });
  const plugin = module.plugin ?? module.default;
  if (!plugin) throw new InputError("--plugin", `"${name}" has no export named plugin. Add one.`);
  return plugin;
}

/**
 * The built-in methods and those of the named plugins. Given the ids that are `wanted`, it stops once it has them, unless
 * a named plugin must be checked against every id.
 */
export async function loadRegistry(names: readonly string[] = [], wanted?: readonly string[]): Promise<Registry> {
  const own: Plugin[] = [];
  for (const name of names) own.push(await importPlugin(name));
  // A plugin of the user's must not share an id with any built-in method, so all of those are then loaded.
  return registryOf({ plugins: [...BUILT_IN, ...own] })(own.length > 0 ? undefined : wanted);
}
