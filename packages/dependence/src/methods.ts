export { micr, micrLap } from "./micr.js";
