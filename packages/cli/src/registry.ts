import { createRegistry, InputError, type Plugin, type Registry } from "@hushstat/core";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { builtInPlugins } from "./built-in.js";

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

/** The built-in methods and those of the named plugins. */
export async function loadRegistry(names: readonly string[] = []): Promise<Registry> {
  const registry = createRegistry();
  for (const plugin of builtInPlugins) registry.use(plugin);
  for (const name of names) registry.use(await importPlugin(name));
  return registry;
}
