export { formulaMatrix, plainMatrix, type ModelMatrix, type Regressor } from "./model-matrix.js";
export { refuseAt as refuseFormulaAt } from "./syntax.js";
export { namesIn, parseFormula, predictorsOf, type Formula } from "./terms.js";
export { columnVariable, variableOf, type Variable } from "./variables.js";
