/**
 * Every noise scale is multiplied by this. It covers the rounding of the few operations that compute the scale, and a
 * budget's reading of epsilon as a simple fraction.
 */
export const WIDEN = 1 + 2 ** -40;
