export { fmLinear } from "./fm-linear.js";
