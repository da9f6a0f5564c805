export { whitenedNewton } from "./whitened-newton.js";
export { linearRegression, logisticRegression } from "./tasks.js";
