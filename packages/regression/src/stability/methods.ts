export { eptrBayes } from "./eptr-bayes.js";
export { eptrNw } from "./eptr-nw.js";
export { eptrOls } from "./eptr-ols.js";
