import { InputError, type ColumnSpec, type Interval, type Term } from "@hushstat/core";
import { clamp, quantizer, termRange, toExpression, type Operand } from "@hushstat/data/internal";
import type { Deriver } from "./rows.js";

/** A number for each row, clamped to `bounds`. A blank counts as `fill`, if there is one. */
export interface BoundedValue {
  readonly of: Operand;
  readonly bounds: Interval;
  readonly fill?: number;
}

/** A value with its bounds, or a numeric column that declares them. */
export type Bounded = BoundedValue | ColumnSpec;

export function boundedValue(value: Bounded): BoundedValue {
  if ("of" in value) return value;
  if (value.type === "numeric" && value.bounds) return { of: value, bounds: value.bounds };
  throw new InputError(`columns.${value.name}`, "must be numeric, with bounds. Add a public range [low, high].");
}

/** A value as whole steps above its lower bound. */
export interface Stepped {
  readonly term: Term;
  readonly step: number;
  /** The most steps. */
  readonly steps: number;
  /** The distance between the bounds. */
  readonly width: number;
  /** The value is 0 or 1. */
  readonly isBit: boolean;
}

/** Clamps a value, and cuts its range into at least 2^bits steps. */
export function stepped(value: Bounded, bits: number, deriver: Deriver): Stepped {
  const { of, bounds, fill = NaN } = boundedValue(value);
  const [expression, width] = [toExpression(of), bounds[1] - bounds[0]];
  if (!(width > 0 && width < Infinity)) throw new InputError("bounds", "must be [low, high] with low below high.");
  if (typeof expression === "object" && expression?.op === "term" && bounds[0] === 0 && width === 1) {
    const term = Number.isNaN(fill) ? expression.term : { blank: fill, ...expression.term };
    const isBit = termRange(term).every((end) => end === 0 || end === 1) && Number.isInteger(term.blank ?? 0);
    if (isBit) return { term, step: 1, steps: 1, width, isBit };
  }
  const { step, steps, term } = quantizer(bounds, bits);
  return { term: term(deriver.column(of), clamp(fill, bounds, NaN)), step, steps, width, isBit: false };
}
