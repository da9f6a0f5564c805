// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { standardScale, tablePredictions, type StandardScale } from "./training/standard-scale.js";
export { requireFeasible, type Work } from "./training/work.js";
