export { doublingMethod } from "./doubling.js";
export { covNr, outputNr } from "./noise-reduction-search.js";
export { covariancePerturbation, outputPerturbation } from "./perturbation.js";
