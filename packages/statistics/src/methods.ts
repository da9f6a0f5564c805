export { count } from "./count.js";
export { histogram } from "./histogram.js";
export { mean } from "./mean.js";
export { quantile } from "./quantile.js";
export { sum } from "./sum.js";
export { variance } from "./variance.js";
