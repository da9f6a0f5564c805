export * from "./functional/methods.js";
