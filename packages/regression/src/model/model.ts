import { parseWith, type FittedModel, type Schema } from "@hushstat/core";
import type { ColumnOption } from "@hushstat/mechanisms";
import { requireModelInput } from "@hushstat/mechanisms/internal";

export { brief } from "@hushstat/mechanisms/internal";

/** The mark of a stored model. */
export const MODEL_FORMAT = "hushstat-model";
/** The version of the stored form that this release writes and reads. */
export const MODEL_VERSION = 1;

/** A model's stored form. It holds released values and public options, and no training row. */
export type StoredModel<State = Record<string, unknown>> = State & {
  readonly format: typeof MODEL_FORMAT;
  readonly version: typeof MODEL_VERSION;
  readonly kind: string;
};

/** What every estimator of this package returns. A row is an object read by name, or an array read by position. */
export interface Model<Prediction = unknown> extends FittedModel<unknown, Prediction> {
  readonly kind: string;
  /** A description for people, as plain text. */
  summary(): string;
  /** The stored form, which `parseModel` turns back into a model with the same predictions. */
  toJSON(): StoredModel;
}

/** Builds models of one kind from their state, fresh or stored. */
export interface ModelKind<State, Built> {
  (state: State): Built;
  readonly kind: string;
  /** Validates a stored state first. */
  load(state: unknown): Built;
}

/**
 * Declares a kind of model. A fit and a reload both go through `build`, so they predict alike. The state is plain JSON
 * (arrays, not typed arrays), and `schema` must refuse any that `build` cannot use.
 */
export function defineModelKind<
  State extends { readonly columns: readonly ColumnOption[] },
  Behaviour extends Omit<Model, "kind" | "toJSON">,
>(
  kind: string,
  schema: Schema<unknown, State>,
  build: (state: State) => Behaviour,
): ModelKind<State, Behaviour & Pick<Model, "kind" | "toJSON">> {
  const create = (state: State): Behaviour & Pick<Model, "kind" | "toJSON"> => {
    const behaviour = build(state);
    return {
      ...behaviour,
      kind,
      predict(row: unknown) {
        requireModelInput([row], state.columns, "row");
        return behaviour.predict(row);
      },
      toJSON: () => ({ format: MODEL_FORMAT, version: MODEL_VERSION, kind, ...state }),
    };
  };
  return Object.assign(create, { kind, load: (state: unknown) => create(parseWith(schema, state)) });
}
