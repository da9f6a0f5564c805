// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { gridSearchSteps } from "./grid-search/kernel.js";
export { hasWebAssembly, instantiate } from "./wasm/instantiate.js";
export { nearestRising } from "./isotonic.js";
