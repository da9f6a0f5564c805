import { parseHTML } from "linkedom";

/** Plots are built as elements, and Node has no document of its own to make them in. */
export const blankDocument = (): Document => parseHTML("<html></html>").document;
