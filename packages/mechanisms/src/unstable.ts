/**
 * The parts from which Hushstat's methods are built. Most trust their arguments. Anyone may import them, on the terms
 * that Hushstat's own packages accept: any release may change them, so depend on one exact version.
 *
 * @module
 */
export * from "./additive/resampled.js";
export * from "./batches/batch-steps.js";
export * from "./batches/draw-batches.js";
export * from "./batches/keyed-random.js";
export { bitFlip, type BitFlip, type FlippedBits } from "./bits/bit-flip.js";
export * from "./bits/random-bits.js";

export { attempt, binIndex, pluck } from "./bounding/cells.js";
export { clipFactor } from "./bounding/clipped-sum.js";
export * from "./bounding/design.js";
export { createEncoder, fillNote, type Encoder } from "./bounding/encoder.js";
export { LargeMap } from "./bounding/large-map.js";
export { inOwnUnits, INTERCEPT } from "./bounding/own-units.js";
export { capPeople, oneRowEach, toKey } from "./bounding/people.js";
export { requireShape, widthOfPoints } from "./bounding/points.js";
export * from "./bounding/product-sum.js";

export { cellReport, type CellReport } from "./cell-reports/cell-report.js";
export type { SumQuery } from "./distributed/bounded-query.js";
export * from "./distributed/distributed-gaussian.js";
export * from "./keyed/partition-selection.js";
export * from "./keyed/sparse-counts.js";

export { requireAllowedEpsilon } from "./local/client-limit.js";
export { localMechanism } from "./local/methods.js";
export { localChannel, type LocalChannel } from "./local/protocol.js";
export { reportVector } from "./local/server.js";

export { caratheodoryNoise } from "./multivariate/caratheodory.js";
export { shrink as shrinkJamesStein } from "./multivariate/james-stein.js";
export * from "./selection/exponential-over-runs.js";
export * from "./selection/joint-exponential.js";
export * from "./selection/permutation-decision.js";
export { storedForm } from "./stored-form.js";
export { refineEstimate } from "./streams/gradient-averaging.js";
export * from "./voting/noisy-majority.js";

export { sketchCell } from "./totals/hashes.js";
export { cellTerm, equalBinEdges, justAbove } from "./totals/make-terms.js";
export { namedForm, restrictedQuery, sizeAggregation } from "./totals/on-source.js";
export { cellReader as termReader, termRange } from "./totals/terms.js";
export { validateAggregation } from "./totals/validate.js";
