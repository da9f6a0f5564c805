import { plugin as accounting } from "@hushstat/accounting";
import { createRegistry, InputError, type Plugin, type Registry } from "@hushstat/core";
import { plugin as dependence } from "@hushstat/dependence";
import { plugin as graph } from "@hushstat/graph";
import { plugin as mechanisms } from "@hushstat/mechanisms";
import { plugin as optim } from "@hushstat/optim";
import { plugin as regression } from "@hushstat/regression";
import { plugin as sketch } from "@hushstat/sketch";
import { plugin as statistics } from "@hushstat/statistics";
import { plugin as testing } from "@hushstat/testing";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** The plugins that the command always has. */
export const builtInPlugins: readonly Plugin[] = [
  statistics,
  dependence,
  testing,
  regression,
  optim,
  sketch,
  graph,
  mechanisms,
  accounting,
];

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
