export { acsbmSpectral } from "./acsbm/acsbm-spectral.js";
export { edgeFlip } from "./edge-flip.js";
export { edgeFlipSpectralDcbm, edgeFlipSpectralSbm } from "./spectral.js";
