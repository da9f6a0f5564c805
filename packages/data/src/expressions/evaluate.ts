// The reference meaning of an expression: a list of steps, each of which fills one block of numbers.
import type { Cells, ColumnSpec, Expression, Interval, RowVector, Table } from "@hushstat/core";
import { toNumber } from "../cells/cells.js";
import type { Design } from "../totals/design.js";
import { blockReader, columnReader, type PlainTerm } from "../totals/terms.js";
import { fit } from "./build.js";
import { fitAll, OPERATORS } from "./operators.js";
import { numberReader } from "./texts.js";
import { isNode, type Node } from "./walk.js";

const BLOCK_ROWS = 1024;

/** Fills a block with the rows from `start` on. */
type Step = (into: Float64Array, start: number) => void;

/** The centre and the half-width of some bounds, and what a blank gives once it is scaled by them. */
export function scalingOf(column: ColumnSpec, [low, high]: Interval): { centre: number; radius: number; fill: number } {
  const [centre, radius] = [low / 2 + high / 2, (high - low) / 2];
  const fill = columnReader({ ...column, type: "numeric" } as ColumnSpec)(null) as number;
  return { centre, radius, fill: Math.max(-1, Math.min(1, (fill - centre) / radius)) };
}

function leafStep(node: Node, cellsOf: (column: ColumnSpec) => Cells, designOf: (vector: RowVector) => Design): Step {
  if (node.op === "term") {
    const [read, cells] = [blockReader(node.term as PlainTerm), cellsOf(node.term.column)];
    return (into, start) => read(cells, start, into);
  }
  if ("vector" in node) {
    const design = designOf(node.vector);
    // A design keeps one map at a time, so its norms are copied before another vector can change them.
    const whole =
      node.op === "dot"
        ? design.predict(Float64Array.from(node.weights, (weight) => fit(weight) || 0))
        : design.norms.slice();
    return (into, start) => {
      into.set(whole.subarray(start, start + into.length));
      fitAll(into);
    };
  }
  const { column } = node as Extract<Node, { column: ColumnSpec }>;
  const cells = cellsOf(column);
  if (node.op === "scaled") {
    const { centre, radius, fill } = scalingOf(column, node.bounds);
    return (into, start) => {
      for (let row = 0; row < into.length; row++) {
        const scaled = (toNumber(cells[start + row]) - centre) / radius;
        into[row] = scaled >= -1 ? (scaled <= 1 ? scaled : 1) : scaled < -1 ? -1 : fill;
      }
    };
  }
  const fill = columnReader(column)(null) as number;
  return (into, start) => {
    for (let row = 0; row < into.length; row++) {
      const value = toNumber(cells[start + row]);
      into[row] = Number.isNaN(value) ? fill : value;
    }
    fitAll(into);
  };
}

/** What the evaluations on one table remember: nothing for a part that was met once, and its values after the second time. */
export type Memory = WeakMap<Node, Float64Array | undefined>;

/** Each expression's value in each row, with NaN for a blank. `designOf` holds the rows of a vector. */
export function evaluate(
  expressions: readonly Expression[],
  { rowCount, columns }: Table,
  designOf: (vector: RowVector) => Design,
  memory: Memory = new WeakMap(),
): Float64Array[] {
  const size = Math.min(rowCount, BLOCK_ROWS);
  const cellsOf = ({ name }: ColumnSpec): Cells => columns.get(name)?.cells ?? [];
  const [blocks, steps] = [new Map<Expression, Float64Array>(), [] as [Step, Float64Array][]];
  const met: Node[] = [];
  const stepOf = (node: Node): Step => {
    // A part that comes back in a later round, such as a fit's labels, is likely to come back in every one.
    if (memory.has(node)) {
      const whole = memory.get(node) ?? evaluate([node], { rowCount, columns }, designOf)[0];
      memory.set(node, whole);
      return (into, start) => into.set(whole.subarray(start, start + into.length));
    }
    met.push(node);
    if (node.op === "lookup") {
      const [index, table] = [blockOf(node.index), node.table.map(fit)];
      return (into) => {
        for (let row = 0; row < into.length; row++) into[row] = table[Math.floor(index[row])] ?? NaN;
      };
    }
    if ("texts" in node) {
      const numbersOf = (part: Expression): Float64Array =>
        evaluate([part], { rowCount, columns }, designOf, memory)[0];
      const read = numberReader(node, { cellsOf, numbersOf });
      return (into, start) => into.forEach((_, row) => (into[row] = read(start + row)));
    }
    if (!("of" in node)) return leafStep(node, cellsOf, designOf);
    const [first, second, third] = node.of.map(blockOf);
    return (into) => OPERATORS[node.op](into, first, second, third);
  };
  const blockOf = (expression: Expression): Float64Array => {
    const known = blocks.get(expression);
    if (known) return known;
    const block = new Float64Array(size);
    if (isNode(expression)) steps.push([stepOf(expression), block]);
    else block.fill(fit(expression ?? NaN));
    blocks.set(expression, block);
    return block;
  };

  const [outputs, values] = [expressions.map(blockOf), expressions.map(() => new Float64Array(rowCount))];
  for (let start = 0; start < rowCount; start += size) {
    const length = Math.min(size, rowCount - start);
    for (const [step, block] of steps) step(length < size ? block.subarray(0, length) : block, start);
    outputs.forEach((block, index) => values[index].set(block.subarray(0, length), start));
  }
  for (const node of met) memory.set(node, undefined);
  return values;
}
