export { releaseTables, type ReleaseTable } from "./tables/release-tables.js";
export { expectationText, previewText } from "./text/preview-text.js";
export { guaranteeSentence, releaseText } from "./text/release-text.js";
export { methodsParagraph } from "./text/methods-text.js";
