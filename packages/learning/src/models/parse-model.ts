import { InputError, parseWith, suggest } from "@hushstat/core";
import { clustersOf, clustersSchema, type Clusters } from "../clusters/model.js";
import { componentsOf, componentsSchema, type Components } from "../components/model.js";
import { boostedTreesOf, treesSchema, type BoostedTrees } from "../trees/model.js";
import { MODEL_FORMAT, MODEL_VERSION } from "./stored.js";

/** Any model of this package. Its `kind` is the id of the method that made it. */
export type LearnedModel = BoostedTrees | Clusters | Components;

const READERS: Record<string, (state: unknown) => LearnedModel> = {
  "boosted-trees": (state) => boostedTreesOf(parseWith(treesSchema, state)),
  "k-means": (state) => clustersOf(parseWith(clustersSchema, state)),
  pca: (state) => componentsOf(parseWith(componentsSchema, state)),
};

const AS_STORED = "Pass what JSON.stringify(model) wrote.";

/** The fields of a model, of its stored form, or of the text of that. */
export function storedFields(model: unknown): Record<string, unknown> {
  try {
    // Trimming also drops a byte-order mark.
    return Object(JSON.parse(typeof model === "string" ? model.trim() : JSON.stringify(model ?? null)));
  } catch {
    throw new InputError("model", `is not valid JSON, and may have been cut short. ${AS_STORED}`);
  }
}

/**
 * Rebuilds a model of `boosted-trees`, `k-means` or `pca` from its stored form, given as JSON text or as the parsed
 * object. It refuses one whose parts do not fit together.
 */
export function parseModel<Loaded extends LearnedModel = LearnedModel>(stored: unknown): Loaded {
  const { format, version, kind, ...state } = storedFields(stored);
  if (format !== MODEL_FORMAT) {
    const advice = format === "hushstat-model" ? "Load this one with parseModel of @hushstat/regression." : AS_STORED;
    throw new InputError("format", `must be "${MODEL_FORMAT}". ${advice}`);
  }
  if (version !== MODEL_VERSION) {
    const advice = Number(version) > MODEL_VERSION ? "Upgrade @hushstat/learning." : AS_STORED;
    throw new InputError(
      "version",
      `is ${JSON.stringify(version)}, and this release reads ${MODEL_VERSION}. ${advice}`,
    );
  }
  if (typeof kind === "string" && Object.hasOwn(READERS, kind)) return READERS[kind](state) as Loaded;
  throw new InputError("kind", `is not a kind of model. ${suggest(String(kind), Object.keys(READERS))}`);
}
