import { InputError, suggest } from "@hushstat/core";
import { nonlinearKinds } from "../model-kinds.js";
import { linearKind } from "./linear-model.js";
import { MODEL_FORMAT, MODEL_VERSION, type Model } from "./model.js";

const AS_STORED = "Pass what JSON.stringify(model) wrote.";

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new InputError("model", "is not valid JSON. The file may be cut short: store JSON.stringify(model) again.");
  }
}

/** Rebuilds a model from its stored form, given as JSON text or as the parsed object. It refuses a damaged one. */
export function parseModel<Loaded extends Model = Model>(stored: unknown): Loaded {
  const parsed = typeof stored === "string" ? parseJson(stored) : stored;
  const { format, version, kind, ...state } = Object(parsed) as Record<string, unknown>;
  if (format !== MODEL_FORMAT) {
    throw new InputError("format", `must be "${MODEL_FORMAT}". ${AS_STORED}`);
  }
  if (version !== MODEL_VERSION) {
    const problem = `is ${JSON.stringify(version)}, and this release reads the number ${MODEL_VERSION}.`;
    const isLater = typeof version === "number" && version > MODEL_VERSION;
    throw new InputError("version", `${problem} ${isLater ? "Upgrade @hushstat/regression." : AS_STORED}`);
  }
  const kinds = [linearKind, ...nonlinearKinds];
  const reader = kinds.find((candidate) => candidate.kind === kind);
  if (reader) return reader.load(state) as Loaded;
  const known = kinds.map((candidate) => candidate.kind);
  throw new InputError("kind", `is not a kind of model. ${suggest(typeof kind === "string" ? kind : "", known)}`);
}
