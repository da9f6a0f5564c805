/** Plots are built as elements. A browser has a document to make them in. */
export const blankDocument = (): Document => document;
