export { fmLinear, fmLogistic } from "./fm-regression.js";
export { functionalMechanism } from "./functional-mechanism.js";
