export { parseCsv, parseJson } from "./parse.js";
