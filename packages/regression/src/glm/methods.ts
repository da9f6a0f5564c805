export { glmNoisyGd } from "./glm-noisy-gd.js";
export { noisyIht, sparseGlm } from "./sparse.js";
