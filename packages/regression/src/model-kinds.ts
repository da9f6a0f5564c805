import type { Model, ModelKind } from "./model/model.js";

/** The kinds of model besides the linear one that `loadModel` reads. */
export const nonlinearKinds: readonly Pick<ModelKind<never, Model>, "kind" | "load">[] = [];
