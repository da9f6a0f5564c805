// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { alignColumns, escapeControls, formatNumber, printable } from "./text/table.js";
export { explanationText } from "./text/explanation-text.js";
