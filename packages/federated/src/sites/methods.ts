export { dcaExponentialFamily } from "./bayes/exponential-family.js";
export { dcaBayesLinear, dcaBayesLinearProjected } from "./bayes/linear.js";
export { dcaVariational } from "./bayes/variational.js";
export { infembler } from "./infembler/infembler.js";
export { infemblerSiteRelease } from "./infembler/site-release.js";
export { dcaSecureSum } from "./secure-sum/secure-sum.js";
