export { kMeans } from "./clusters/k-means.js";
export { pca } from "./components/pca.js";
export { evaluate } from "./evaluation/evaluate.js";
export { boostedTrees } from "./trees/boosted-trees.js";
