// Single-precision kernels for neural networks. Lengths and strides count entries, and pointers bytes.
// Each row of a result depends on its own row of the input alone, and is rounded the same way wherever it stands.
export { addOuterSquares, addWeightedSquares, clipFactors, scaleRows } from "./float32/clipping";
export { activate, activateBack, add, square } from "./float32/entrywise";
export { normalize, normalizeBack } from "./float32/group-norm";
export { losses } from "./float32/losses";
export { multiply, multiplyEach } from "./float32/products";
export { addRunsBack, copyRuns, pool, poolBack } from "./float32/windows";
