export type { RegressionData } from "./fm-linear.js";
