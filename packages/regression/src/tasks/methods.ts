export { whitenedNewton } from "./whitened-newton.js";
export { linearRegression, logisticRegression, poissonRegression } from "./tasks.js";
