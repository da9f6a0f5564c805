// Pieces of the warnings that the tasks share.

export const MORE_SIGNAL = "Use more rows, fewer columns, a larger epsilon or a delta.";

export const MORE_ROWS = "Use more rows or a larger epsilon.";

export const percent = (share: number): string => `${Math.round(100 * Math.min(1, share))}%`;
