export * from "./bits/bit-flip.js";
export * from "./bits/random-bits.js";
