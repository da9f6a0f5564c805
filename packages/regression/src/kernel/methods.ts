export { rkhsErm } from "./rkhs-erm.js";
