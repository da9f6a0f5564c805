export type { SparseModel } from "./hard-thresholding.js";
