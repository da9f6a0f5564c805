export { adHistOfTree, histOfTree, histOfTreePersonalized, labelLdpTree, ldpHistogram } from "./presets.js";
