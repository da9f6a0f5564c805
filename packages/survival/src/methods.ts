export { kaplanMeier } from "./kaplan-meier.js";
export { logRank } from "./log-rank.js";
export { coxRegression } from "./cox/cox-regression.js";
