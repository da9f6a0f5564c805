// Runs one large fit in a process of its own, and prints that process's peak memory in megabytes.
import { runWithoutBudget } from "@hushstat/accounting";
import { fmLinear, sparseGlm } from "@hushstat/regression";
import { ownPeakMegabytes } from "../../../../bench/peak-memory.js";
import { logisticModel } from "../../reproduce/support/paper-models.js";

const [job, rows, width] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];
const CHUNK_ROWS = 10_000;
const columns = { features: new Array(width).fill({ bounds: [-1, 1] }), target: { levels: [0, 1] } };

function* chunks() {
  for (let seed = 0; seed < rows / CHUNK_ROWS; seed++) yield logisticModel(CHUNK_ROWS, width, 5, seed);
}

if (job === "stream") await runWithoutBudget(fmLinear({ ...columns, epsilon: 1 }), { chunks: chunks() });
else await runWithoutBudget(sparseGlm({ ...columns, epsilon: 0.5, delta: 1e-5 }), logisticModel(rows, width, 5, 1));
console.log(ownPeakMegabytes());
