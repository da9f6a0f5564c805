import { openPool, startFloat32 } from "@hushstat/numeric";
import { sumExampleGradients } from "../models/example-gradients.js";
import type { Batch, GradientQuery, Objective, ParallelGradients } from "../models/model.js";
import { MOST_PART_ROWS, sumInParts } from "../models/summation.js";
import { networkJob, type JobData } from "./job.js";
import type { Program } from "./program.js";

/** The data of a job that runs on this thread. */
export function localData(program: Program, size: number, inputs: Float32Array, labels: Float64Array): JobData {
  const { image, places, width, blockRows } = program;
  const [parameters, scale] = [new Float32Array(size), new Float32Array(size)];
  return { image, places, width, blockRows, inputs, labels, parameters, scale, sums: [new Float64Array(size)] };
}

function load(data: JobData, { parameters, scale }: GradientQuery): void {
  data.parameters.set(parameters);
  if (scale) data.scale.set(scale);
}

function scaled(sum: Float64Array, scale?: Float64Array): Float64Array {
  if (scale) for (let index = 0; index < sum.length; index++) sum[index] *= scale[index];
  return sum;
}

/** The workers wait for this, and `addScaled`, which meets every kind of list, is slower. */
function addInto(sum: Float64Array, other: Float64Array): Float64Array {
  for (let index = 0; index < sum.length; index++) sum[index] += other[index];
  return sum;
}

function onThreads(program: Program, local: JobData, workers: number, serial: Objective): ParallelGradients {
  const size = local.parameters.length;
  const singles = (length: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * length));
  const data: JobData = {
    ...local,
    inputs: singles(local.inputs.length),
    parameters: singles(size),
    scale: singles(size),
    sums: Array.from({ length: workers }, () => new Float64Array(new SharedArrayBuffer(8 * size))),
  };
  data.inputs.set(local.inputs);
  const pool = openPool(networkJob, data, { workers, helpers: { startFloat32 } });

  async function sumOf(query: GradientQuery, batch: Batch): Promise<Float64Array> {
    if (batch.length > workers * MOST_PART_ROWS) {
      const sum = (await sumOf(query, batch.subarray(0, batch.length >>> 1))).slice();
      return addInto(sum, await sumOf(query, batch.subarray(batch.length >>> 1)));
    }
    const share = Math.ceil(batch.length / workers);
    const parts = data.sums.map((_, slot) => batch.slice(slot * share, (slot + 1) * share));
    await pool.map(parts.map((part, slot) => program.gradients(query, part, slot)));
    return data.sums.reduce(addInto);
  }

  return {
    async gradientSum(query) {
      if (query.difference) return serial.gradientSum(query);
      load(data, query);
      return scaled(await sumOf(query, query.batch), query.scale);
    },
    close: () => pool.close(),
  };
}

/** Adding up the threads' sums takes roundings too, and parts of 2,000 rows leave room for this many. */
export const MOST_WORKERS = 16;

/** A network on its training data. */
export function networkObjective(program: Program, data: JobData): Objective {
  const work = networkJob(data, { startFloat32 });
  const objective: Objective = {
    rows: data.labels.length,
    losses(parameters, batch) {
      data.parameters.set(parameters);
      return work(program.losses(batch));
    },
    gradientSum(query) {
      // The norm of a difference cancels too much for single precision, so each example's is spelt out.
      if (query.difference) {
        return sumExampleGradients(query, (parameters, row) => ({
          values: objective.gradientSum({ parameters, batch: Int32Array.of(row), clip: Infinity }),
        }));
      }
      load(data, query);
      const sum = sumInParts(query.batch, (part) => {
        work(program.gradients(query, part, 0));
        return data.sums[0].slice();
      });
      return scaled(sum, query.scale);
    },
    inParallel: (workers) =>
      workers > 1 && typeof SharedArrayBuffer === "function"
        ? onThreads(program, data, Math.min(workers, MOST_WORKERS), objective)
        : { gradientSum: async (query) => objective.gradientSum(query), close: () => undefined },
  };
  return objective;
}
