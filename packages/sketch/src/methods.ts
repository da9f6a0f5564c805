export { distinctCount } from "./distinct-count.js";
export { noisyBits } from "./noisy-bits.js";
export { sfmSketch, sfmSketchXor } from "./sfm-sketch.js";
