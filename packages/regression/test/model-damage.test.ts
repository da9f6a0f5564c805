import { isHushstatError } from "@hushstat/core";
import { eptrBayes, gpCloaking, gpIntegralBinning, histOfTree, parseModel, rkhsErm } from "@hushstat/regression";
import { expect, test } from "vitest";
import { byId, noiseless, seeded } from "./released.js";

const data = { x: [0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9], y: [0, 0, 0, 0, 1, 1, 1, 1] };
const shared = { features: [{ bounds: [0, 1] }], target: { levels: [0, 1] }, epsilon: 1 };
const extras = {
  "eptr-bayes": { delta: 1e-6 },
  "gp-cloaking": { delta: 1e-6, at: [0, 1] },
  "gp-integral-binning": { bins: 2 },
  "hist-of-tree": { hidden: [], depth: 1 },
  "rkhs-erm": { delta: 1e-6, at: [0, 1] },
};

/** Every copy of a stored form with one part lost or replaced. */
function* damaged(node) {
  yield* [undefined, null, "text", -1, 0, [], {}];
  if (typeof node !== "object") return;
  for (const key of Object.keys(node)) {
    for (const part of damaged(node[key])) yield Object.assign(structuredClone(node), { [key]: part });
  }
}

test.each(byId([eptrBayes, gpCloaking, gpIntegralBinning, histOfTree, rkhsErm]))(
  "a damaged %s model is refused, or still predicts",
  async (id, method) => {
    const value = await (method === eptrBayes ? noiseless : seeded)(method({ ...shared, ...extras[id] }), data);
    let refused = 0;
    for (const stored of damaged(JSON.parse(JSON.stringify(value.value ?? value)))) {
      let model;
      try {
        model = parseModel(stored);
      } catch (error) {
        expect(isHushstatError(error), `${error} on ${JSON.stringify(stored)}`).toBe(true);
        refused++;
        continue;
      }
      expect(`${model.predict(0.5)} ${model.summary()}`, JSON.stringify(stored)).not.toMatch(/NaN|undefined/);
    }
    expect(refused).toBeGreaterThan(50);
  },
);
