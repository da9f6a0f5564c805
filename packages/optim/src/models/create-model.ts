import { InputError, suggest } from "@hushstat/core";
import { network } from "../network/network.js";
import { factorizationModel } from "./factorization.js";
import { linearModel } from "./linear.js";
import type { Model } from "./model.js";

const MAKERS = new Map<string, (options: never) => Model>([
  ["linear", linearModel],
  ["factorization", factorizationModel],
  ["network", network],
]);

/** Makes a model from its `spec` as it was stored. */
export function createModel(spec: unknown): Model {
  const { type, ...options } = (spec ?? {}) as { type?: unknown };
  const make = MAKERS.get(type as string);
  if (!make) throw new InputError("type", `is not a kind of model. ${suggest(String(type), [...MAKERS.keys()])}`);
  return make(options as never);
}
