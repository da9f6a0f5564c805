export type { ConjugatePosterior } from "./bayes/exponential-family.js";
export type { LinearPosterior } from "./bayes/linear.js";
export type { LikelihoodGradient, VariationalPosterior } from "./bayes/variational.js";
export { combineSiteReleases, federatedMleAverage, type FederatedFit } from "./infembler/combine.js";
export { infemblerCopies, infemblerEm, type EmFit, type SiteCopies } from "./infembler/em.js";
export { parseSiteRelease, type RowTerms, type SiteRelease } from "./infembler/site-release.js";
export type { SecureSumResult } from "./secure-sum/secure-sum.js";
