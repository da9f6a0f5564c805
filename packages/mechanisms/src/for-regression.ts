export * from "./bounding/own-units.js";
