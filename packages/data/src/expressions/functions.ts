// The functions that the text of an expression may call, each spelled out in the operators that all engines share.
import type { Expression } from "@hushstat/core";
import { expr } from "./build.js";

const { add, subtract, multiply, divide, floor, less, coalesce } = expr;
const MOST_WHOLE_POWER = 16;

const negate = (value: Expression): Expression => subtract(0, value);
/** Applies a rounding of positive numbers to both signs alike. */
const mirrored = (value: Expression, round: (size: Expression) => Expression): Expression =>
  expr.if(less(value, 0), negate(round(negate(value))), round(value));
export const trunc = (value: Expression): Expression => mirrored(value, floor);
const nearest = (value: Expression): Expression => mirrored(value, (size) => floor(add(size, 0.5)));

export function power(base: Expression, exponent: Expression): Expression {
  if (typeof exponent === "number" && Number.isInteger(exponent) && Math.abs(exponent) <= MOST_WHOLE_POWER) {
    if (exponent < 0) return divide(1, power(base, -exponent));
    if (exponent < 2) return exponent === 1 ? base : add(multiply(base, 0), 1);
    const half = power(base, Math.floor(exponent / 2));
    return exponent % 2 === 0 ? multiply(half, half) : multiply(half, half, base);
  }
  const isZero = expr.and(expr.equal(base, 0), less(0, exponent));
  return expr.if(isZero, 0, expr.exp(multiply(exponent, expr.ln(base))));
}

/** It has the sign of the dividend. The outer limits change no value, and give the result its bounds. */
export function remainder(dividend: Expression, divisor: Expression): Expression {
  const [rest, size] = [subtract(dividend, multiply(divisor, trunc(divide(dividend, divisor)))), expr.abs(divisor)];
  return expr.greatest(expr.least(rest, size), negate(size), expr.least(dividend, 0));
}

/** As in PostgreSQL, a blank is passed over. */
const skipping =
  (pick: typeof expr.least) =>
  (...values: Expression[]): Expression =>
    values.reduce((first, second) => {
      const both = pick(first, second);
      return typeof second === "number"
        ? pick(coalesce(first, second), second)
        : typeof first === "number"
          ? pick(first, coalesce(second, first))
          : coalesce(both, coalesce(first, second));
    });

/** Each function of numbers, with the least and the most arguments that it takes. */
export const FUNCTIONS = new Map<string, readonly [number, number, (...values: Expression[]) => Expression]>([
  ["abs", [1, 1, expr.abs]],
  ["ceil", [1, 1, (value) => negate(floor(negate(value)))]],
  ["ceiling", [1, 1, (value) => negate(floor(negate(value)))]],
  ["exp", [1, 1, expr.exp]],
  ["floor", [1, 1, floor]],
  ["greatest", [1, Infinity, skipping(expr.greatest)]],
  ["least", [1, Infinity, skipping(expr.least)]],
  ["ln", [1, 1, expr.ln]],
  [
    "log",
    [
      1,
      2,
      (first, second) =>
        second === undefined ? divide(expr.ln(first), Math.LN10) : divide(expr.ln(second), expr.ln(first)),
    ],
  ],
  ["log10", [1, 1, (value) => divide(expr.ln(value), Math.LN10)]],
  ["mod", [2, 2, remainder]],
  ["power", [2, 2, power]],
  [
    "round",
    [
      1,
      2,
      (value, digits) =>
        digits === undefined ? nearest(value) : divide(nearest(multiply(value, power(10, digits))), power(10, digits)),
    ],
  ],
  ["sign", [1, 1, (value) => subtract(less(0, value), less(value, 0))]],
  ["sqrt", [1, 1, expr.sqrt]],
  ["trunc", [1, 1, trunc]],
]);
