/**
 * A release as HTML with plots. It is apart from the rest because it loads a plotting library.
 *
 * @module
 */
export { reportPage, resultHtml } from "./page/page.js";
export { STYLE } from "./page/style.js";
