export * from "./voting/noisy-majority.js";
