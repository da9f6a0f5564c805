// Each operator on a block of rows. NaN stands for a blank. Every loop is written out, so that each is compiled for itself.
import type { Operator } from "@hushstat/core";
import { monthOf, monthStart } from "../cells/dates.js";
import { LARGEST, SMALLEST } from "./build.js";

type Block = Float64Array;

/** `fit` for a whole block. It writes only where a number is out of range, which is several times quicker than a call for each. */
export function fitAll(block: Block): void {
  const [smallest, largest] = [+SMALLEST, +LARGEST];
  for (let row = 0; row < block.length; row++) {
    const size = Math.abs(block[row]);
    if (size > largest) block[row] = NaN;
    else if (size < smallest) block[row] = 0;
  }
}

export const OPERATORS: Record<Operator, (into: Block, first: Block, second: Block, third: Block) => void> = {
  add(into, first, second) {
    for (let row = 0; row < into.length; row++) into[row] = first[row] + second[row];
  },
  subtract(into, first, second) {
    for (let row = 0; row < into.length; row++) into[row] = first[row] - second[row];
  },
  multiply(into, first, second) {
    for (let row = 0; row < into.length; row++) into[row] = first[row] * second[row];
    fitAll(into);
  },
  divide(into, first, second) {
    for (let row = 0; row < into.length; row++) into[row] = first[row] / second[row];
    fitAll(into);
  },
  floor(into, first) {
    for (let row = 0; row < into.length; row++) into[row] = Math.floor(first[row]);
  },
  abs(into, first) {
    for (let row = 0; row < into.length; row++) into[row] = Math.abs(first[row]);
  },
  sqrt(into, first) {
    for (let row = 0; row < into.length; row++) into[row] = Math.sqrt(first[row]);
  },
  ln(into, first) {
    for (let row = 0; row < into.length; row++) into[row] = first[row] > 0 ? Math.log(first[row]) : NaN;
  },
  exp(into, first) {
    for (let row = 0; row < into.length; row++) into[row] = Math.exp(first[row]);
    fitAll(into);
  },
  month(into, first) {
    for (let row = 0; row < into.length; row++) into[row] = monthOf(first[row]);
  },
  monthStart(into, first) {
    for (let row = 0; row < into.length; row++) into[row] = monthStart(first[row]);
    fitAll(into);
  },
  least(into, first, second) {
    for (let row = 0; row < into.length; row++) into[row] = Math.min(first[row], second[row]);
  },
  greatest(into, first, second) {
    for (let row = 0; row < into.length; row++) into[row] = Math.max(first[row], second[row]);
  },
  less(into, first, second) {
    for (let row = 0; row < into.length; row++)
      into[row] = first[row] < second[row] ? 1 : first[row] >= second[row] ? 0 : NaN;
  },
  atMost(into, first, second) {
    for (let row = 0; row < into.length; row++)
      into[row] = first[row] <= second[row] ? 1 : first[row] > second[row] ? 0 : NaN;
  },
  equal(into, first, second) {
    for (let row = 0; row < into.length; row++) {
      into[row] = first[row] === second[row] ? 1 : Number.isNaN(first[row] - second[row]) ? NaN : 0;
    }
  },
  blank(into, first) {
    for (let row = 0; row < into.length; row++) into[row] = Number.isNaN(first[row]) ? 1 : 0;
  },
  if(into, condition, then, otherwise) {
    for (let row = 0; row < into.length; row++) into[row] = Math.abs(condition[row]) > 0 ? then[row] : otherwise[row];
  },
};
