import type { Plugin } from "@hushstat/core";

/** The plugins that the command always has, the most used first. A run loads only as many as it needs. */
export const BUILT_IN: readonly (() => Promise<{ plugin: Plugin }>)[] = [
  () => import("@hushstat/statistics"),
  () => import("@hushstat/dependence"),
  () => import("@hushstat/testing"),
  () => import("@hushstat/regression"),
  () => import("@hushstat/survival"),
  () => import("@hushstat/synthetic"),
  () => import("@hushstat/learning"),
  () => import("@hushstat/optim"),
  () => import("@hushstat/sketch"),
  () => import("@hushstat/graph"),
  () => import("@hushstat/federated"),
  () => import("@hushstat/mechanisms"),
  () => import("@hushstat/accounting"),
];

/** The plugins that the command always has. */
export function builtInPlugins(): Promise<Plugin[]> {
  return Promise.all(BUILT_IN.map(async (load) => (await load()).plugin));
}
