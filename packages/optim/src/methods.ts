export { acceleratedDpSrgd } from "./optimizers/accelerated.js";
export { dpAgd, dpAgdLogistic, dpAgdSvm } from "./optimizers/adaptive-budget.js";
export { dp2Adagrad, dp2ExtraQuery, dp2NoiseFirst, dp2Rmsprop, dp2Yogi } from "./optimizers/delayed-preconditioner.js";
export { dpAdagrad, dpRmsprop, dpSgd } from "./optimizers/dp-sgd.js";
export { dpMemf, dpSrgMemf } from "./optimizers/memf.js";
