export { cellReport, type CellReport, type CellReportName } from "./cell-reports/cell-report.js";
