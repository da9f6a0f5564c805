// The tasks' fallback: the functional mechanism's fit, from one measurement of the cross-products.
import { InputError, type Estimate, type TotalsForm } from "@hushstat/core";
import { namedForm, type Steps } from "@hushstat/mechanisms";
import { measureCrossProducts, sizeWarnings, wantsIntervals, type Fitting } from "@hushstat/mechanisms/internal";
import { fmLinear, fmLogistic } from "../functional/fm-regression.js";
import { functionalModel } from "../functional/functional-model.js";
import { coordinatesOf, unpackMoments } from "../functional/moment-totals.js";
import { responseEncoder } from "../model/encoded-data.js";
import type { LinearModel } from "../model/linear-model.js";
import type { TaskOptions } from "./newton-fit.js";

/** It knows plain columns alone. */
export const suitsOnePass = ({ formula, weights }: TaskOptions): boolean =>
  formula === undefined && weights === undefined;

export function* onePassFit(
  { measurer, columns, inputs: features }: Fitting,
  options: TaskOptions,
  isLogistic: boolean,
): Steps<Estimate<LinearModel>> {
  const { column: target, response } = responseEncoder(options.target, isLogistic ? "logit" : "identity");
  const coordinates = coordinatesOf(columns, { features, target, intercept: true }, isLogistic);
  const { totals, noise } = yield* measureCrossProducts({ rows: measurer.oneEach, coordinates, share: measurer.left });
  const moments = { ...unpackMoments(totals, coordinates.length), deviation: Math.sqrt(noise.variance) };
  const settings = { columns: features, response, intercept: true, isLogistic, repair: "floor", ridge: 0 } as const;
  return {
    value: functionalModel(moments, settings),
    method: (isLogistic ? fmLogistic : fmLinear).id,
    warnings: sizeWarnings(measurer, coordinates.length),
  };
}

/** On a source that cannot answer in rounds, least squares without intervals can still be had from one set of totals. */
export function withOnePassQuery(
  form: TotalsForm<LinearModel> | undefined,
  options: TaskOptions,
): TotalsForm<LinearModel> | undefined {
  const { features, target, epsilon, delta, neighbours } = options;
  if (!form?.task || neighbours !== "replace-one" || epsilon === undefined || !suitsOnePass(options)) return form;
  const query: TotalsForm<LinearModel>["query"] = (input) => {
    const onePass = namedForm(fmLinear.id, fmLinear({ features, target, epsilon, delta }).fromTotals);
    if (onePass && !wantsIntervals(options)) return onePass.query(input);
    throw new InputError(
      "intervals",
      "need a source that answers in rounds, as tableSource and a database do. Set this to false.",
    );
  };
  return { lastResort: true, query, task: { ...form.task, query } };
}
