export type { BayesClassifier } from "./bayes-model.js";
