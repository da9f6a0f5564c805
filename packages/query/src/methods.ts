import { createRegistry, InputError, type Plugin, type Registry } from "@hushstat/core";

/** The methods that a plan or a question may name. */
export interface Methods {
  /**
   * Such as the `plugin` of `@hushstat/statistics`, or `() => import("@hushstat/statistics")`. A function is called only
   * if the plugins before it lack a method that is asked for. SQL needs none, so the list may be empty.
   */
  readonly plugins: readonly (Plugin | (() => Promise<{ readonly plugin: Plugin }>))[];
}

/** Gives a registry that has the methods with these ids, if any plugin does. With no ids, it has every method. */
export type RegistryFor = (ids?: readonly string[]) => Promise<Registry>;

export function registryOf(options: Methods | undefined): RegistryFor {
  if (!Array.isArray(options?.plugins)) {
    throw new InputError(
      "plugins",
      'is required. List those whose methods you use, such as the plugin of @hushstat/statistics, or import from "hushstat".',
    );
  }
  const sources: Methods["plugins"] = [...options.plugins];
  return async (ids) => {
    const [registry, used] = [createRegistry(), new Set<Plugin>()];
    for (const source of sources) {
      const known = new Set(registry.list().map(({ method }) => method.id));
      if (typeof source === "function" && ids?.every((id) => known.has(id))) continue;
      const plugin = typeof source === "function" ? (await source()).plugin : source;
      if (used.size < used.add(plugin).size) registry.use(plugin);
    }
    return registry;
  };
}
