export { kaplanMeier } from "./kaplan-meier.js";
export { logRank } from "./log-rank.js";
