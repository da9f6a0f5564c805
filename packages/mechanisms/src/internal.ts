// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { analysisCells, filledColumns, ROLE_NAMES, type Selection } from "./plans/analysis-cells.js";
export { requireWithinCaps } from "./plans/caps.js";
export { optionNames, optionsInPlan } from "./plans/method-options.js";
export { propertiesRead } from "./bounding/id-column.js";
export { listedGroups, numberedGroups } from "./measure/found-groups.js";
export { keyChoice } from "./measure/key-choice.js";
export { declaredGroups, type Groups } from "./measure/frame.js";
export { gaussianOnly } from "./measure/gaussian-strength.js";
export { withLeastNoise, type Needs, type Spending, type WeighedForm } from "./measure/least-noise.js";
export {
  crossProductBound,
  crossProductSums,
  measureCrossProducts,
  type Coordinate,
} from "./measure/measure-cross-products.js";
export { productsDeviation } from "./measure/measure-vectors.js";
export { runOnTable } from "./measure/on-table.js";
export type { Polynomial } from "./measure/polynomials.js";
export type { Caps } from "./measure/request.js";
export { pureStrength, type Strength } from "./measure/strength.js";
export { startTask, taskForm, trialContext, type Task, type TaskView } from "./measure/task.js";
export { lightCapOptions, lightOption } from "./light-option.js";
export { capOptions } from "./tasks/cap-options.js";
export { capsNote, taskCost } from "./tasks/task-cost.js";
export { answerRounds, checkRounds, finishRounds, roundsOf, taskOf, type Running } from "./totals/rounds.js";
export { processVariant, type GaussianVariant } from "./multivariate/gdp-gaussian.js";
export { gdpLaplaceEpsilon } from "./multivariate/gdp-laplace.js";
export { requireModelInput } from "./bounding/points.js";
export { namedWeights, splitWeights, type WeightsColumn } from "./plans/weights.js";
export { weightsOption } from "./plans/weights-option.js";
export { requireWebAssembly, requireWork, workOptions } from "./work-limit.js";
export * from "./inference/error-law.js";
export * from "./inference/noisy-mean.js";
export * from "./inference/scaled-values.js";
export { boundedValue } from "./measure/bounded-values.js";
export * from "./inference/left-out.js";
export * from "./inference/wording.js";
export { lineOfBins, lineOfValue, type Line } from "./measure/line.js";
export { countBetween, countOutside, pickRange } from "./measure/line-questions.js";
export type { ValueGrid } from "./measure/value-grid.js";
export { pickTickets, quantileDraws } from "./quantiles/select-quantiles.js";
export { pickFarthest } from "./measure/select-farthest.js";
export { chanceOf, joinedInPairs, linearScoring, requireReadable, type Scoring } from "./bounding/linear-scoring.js";
export { siteNoise, type SiteNoise } from "./distributed/site-noise.js";
export { canSelect, NO_SUM } from "./measure/across-sites.js";
export { marginOfMany } from "./additive/margin-of-many.js";
export { selectWeightedKeys } from "./measure/weighted-keys.js";
export * from "./fitting/index.js";
export { clipWidth, standardRows, weightMap, type Frame } from "./standardising/frame.js";
export * from "./standardising/standardised.js";
export { constantCheck } from "./standardising/constant-check.js";
export { comparisonReach, encodedTable, type EncodedTable } from "./standardising/survey-sums.js";
export { startSurvey, type Survey } from "./standardising/survey.js";
export { division, type Divided, type SurveyDesign } from "./standardising/division.js";
export { leastSquaresWarnings, noiseWarnings } from "./standardising/noise-warnings.js";
export { filledColumn } from "./plans/filled-column.js";
