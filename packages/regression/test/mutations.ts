import type { Mutation } from "../../../scripts/mutation.js";

type Change = readonly [file: string, find: string, replace: string];
type Witness = Pick<Mutation, "test" | "only">;

const own = (name: string, only?: string): Witness => ({ test: `packages/regression/test/${name}.test.ts`, only });

/** A family has no `clipping` where another package clips for it. */
function family(name: string, noise: [Change, Witness], clipping?: [Change, Witness]): Mutation[] {
  const mutation = (fault: Mutation["fault"], [[file, find, replace], witness]: [Change, Witness]): Mutation => ({
    family: name,
    fault,
    file: `packages/${file.includes("/src/") ? "" : "regression/src/"}${file}`,
    find,
    replace,
    ...witness,
  });
  return [mutation("half the noise", noise), ...(clipping ? [mutation("no clipping", clipping)] : [])];
}

const halve = (file: string, find: string, factor: string): Change => [
  file,
  find,
  find.replace(factor, `0.5 * ${factor}`),
];

const unclampedLabels: Change = [
  "kernel/labels.ts",
  "encode(toColumns(y, [target.name]))[0]",
  "Float64Array.from(y, (cell) => (Number(cell) - centre) / radius || 0)",
];

export default [
  ...family(
    "noisy-newton, private-sandwich",
    [
      halve("m-estimation/optimizers.ts", "sensitivity: Design.outerSensitivity,", "Design"),
      own("sensitivity", "noisy-newton"),
    ],
    [["m-estimation/robust-loss.ts", "Math.min(1, reach / norm)", "1"], own("m-estimation", "reference scores")],
  ),
  ...family("noisy-gd, clipped-gd", [
    halve("m-estimation/optimizers.ts", "sensitivity: Design.sumSensitivity", "Design"),
    own("m-estimation", "noise on a mean score"),
  ]),
  ...family(
    "glm-noisy-gd",
    [halve("glm/glm-noisy-gd.ts", "sensitivity = Design.sumSensitivity", "Design"), own("glm", "reference scales")],
    [
      [
        "glm/family.ts",
        "Math.max(-residualBound, Math.min(residualBound, mean(predictor) - observed))",
        "mean(predictor) - observed",
      ],
      own("glm", "residual beyond"),
    ],
  ),
  ...family(
    "sparse-glm, noisy-iht",
    [
      ["glm/hard-thresholding.ts", "gaussian({ sensitivity,", "gaussian({ sensitivity: sensitivity / 2,"],
      own("sensitivity", "sparse-glm"),
    ],
    [
      ["mechanisms/src/bounding/product-sum.ts", "product = Math.sign(product) || 0", "product ||= 0"],
      own("sensitivity", "noisy-iht"),
    ],
  ),
  ...family(
    "fm-linear, fm-logistic",
    [
      halve("functional/fm-regression.ts", "return crossProductBound(", "crossProductBound"),
      own("functional", "on a grid"),
    ],
    [
      [
        "numeric/src/column-products.ts",
        "GRAM_STEPS[precision], centre, 1 / radius, fill",
        "4 * GRAM_STEPS[precision], centre, 1 / radius / 4, fill / 4",
      ],
      own("functional", "same sums"),
    ],
  ),
  ...family(
    "functional-mechanism",
    [
      halve("functional/functional-mechanism.ts", "sensitivity: newSum()", "newSum"),
      own("sensitivity", "functional-mechanism"),
    ],
    [
      ["functional/functional-mechanism.ts", "sum = newSum()", "sum = new ClippedSum(monomials.length, 1e6, 1)"],
      own("sensitivity", "functional-mechanism"),
    ],
  ),
  ...family(
    "covariance-perturbation, cov-nr",
    [
      halve("accuracy-first/noise-reduction-search.ts", "sensitivity: perturbation.", "perturbation"),
      own("sensitivity", "cov-nr"),
    ],
    [["accuracy-first/problem.ts", "clipFactor(row, 1, 1)", "1"], own("sensitivity", "covariance-perturbation")],
  ),
  ...family(
    "output-perturbation, output-nr, doubling-method",
    [
      ["accuracy-first/perturbation.ts", ": outputSensitivity,", ": (rows) => outputSensitivity(rows) / 2,"],
      own("accuracy-first", "scales of the sensitivities"),
    ],
    [
      ["accuracy-first/perturbation.ts", "(noisy) => clip(noisy, radius)", "(noisy) => noisy"],
      own("accuracy-first", "a search that fails"),
    ],
  ),
  ...family(
    "eptr-ols",
    [halve("stability/eptr-ols.ts", "move / floor", "move"), own("stability", "least squares on a circle")],
    [["stability/eptr-ols.ts", "clipFactor(x, rowNorm)", "1"], own("sensitivity", "eptr-ols")],
  ),
  ...family(
    "eptr-bayes",
    [["stability/eptr-bayes.ts", "(2 / rows) *", "(1 / rows) *"], own("stability", "Bayes classifier")],
    [
      ["stability/eptr-bayes.ts", "axes[axis].stretch),\n            rowNorm,", "axes[axis].stretch), 1e9,"],
      own("stability", "beyond the radius"),
    ],
  ),
  ...family(
    "eptr-nw",
    [
      ["stability/eptr-nw.ts", "(2 * slack + 8 * error)", "(slack + 8 * error)"],
      own("stability", "root of the points"),
    ],
    [
      [
        "stability/eptr-nw.ts",
        "response.encode(toColumns(y, [target.name]))",
        "[y.map((cell) => (cell - centre) / radius)]",
      ],
      own("awkward-data", "eptrNw.*outlier"),
    ],
  ),
  ...family(
    "gp-cloaking",
    [["gp/gp-cloaking.ts", "= 2 * READ_ROUNDING", "= READ_ROUNDING"], own("gp", "cloaking finds")],
    [unclampedLabels, own("awkward-data", "gpCloaking.*outlier")],
  ),
  ...family(
    "gp-prior-noise",
    [["gp/gp-prior-noise.ts", "sensitivity: 2 * Math.sqrt", "sensitivity: Math.sqrt"], own("gp", "exact RKHS")],
    [unclampedLabels, own("awkward-data", "gpPriorNoise.*outlier")],
  ),
  ...family(
    "gp-hyperparameter-selection",
    [halve("gp/gp-selection.ts", "sensitivity: Math.max(clip", "Math"), own("gp", "selection's sensitivity")],
    [
      ["gp/gp-selection.ts", "Math.min(dot(residual, centred) ** 2, clip ** 2)", "dot(residual, centred) ** 2"],
      own("gp", "selection's sensitivity"),
    ],
  ),
  ...family(
    "binned-means, gp-integral-binning",
    [["gp/binning.ts", "sensitivity: 2 * READ_ROUNDING", "sensitivity: READ_ROUNDING"], own("gp", "bin means have")],
    [unclampedLabels, own("gp", "bin means have")],
  ),
  ...family(
    "rkhs-erm",
    [["kernel/rkhs-erm.ts", "1 / (penalty * rows)", "0.5 / (penalty * rows)"], own("rkhs-erm", "flipping one label")],
    [["kernel/rkhs-erm.ts", "huberLoss(KINK)", "huberLoss(1e3)"], own("rkhs-erm", "closed form")],
  ),
  ...family(
    "hist-of-tree and its presets",
    [["trees/protocol.ts", "sensitivity: 2,", "sensitivity: 1,"], own("trees", "label's noise")],
    [unclampedLabels, own("awkward-data", "histOfTree.*outlier")],
  ),
  {
    family: "cross-products on totals",
    fault: "no clipping",
    file: "packages/regression/src/functional/moment-totals.ts",
    find: "column, bounds, origin",
    replace: "column, bounds: [bounds[0], bounds[1] * 40], origin",
    test: "test/conformance.test.ts",
    only: "fm-linear conforms",
  },
] satisfies Mutation[];
