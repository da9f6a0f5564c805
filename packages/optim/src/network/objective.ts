import { openPool } from "@hushstat/numeric";
import { sumExampleGradients } from "../models/example-gradients.js";
import type { Batch, GradientQuery, Objective, ParallelGradients } from "../models/model.js";
import { MOST_PART_ROWS, sumInParts } from "../models/summation.js";
import { startFloat32 } from "./float32-program.js";
import { networkJob, type JobData } from "./job.js";
import { termsPerRow, type Program } from "./program.js";

/** The data of a job that runs on this thread. */
export function localData(program: Program, size: number, inputs: Float32Array, labels: Float64Array): JobData {
  const { image, places, width, blockRows } = program;
  const none = new Float64Array(0);
  return { image, places, size, width, blockRows, inputs, labels, parameters: none, scale: none };
}

/** Sums part of a query's batch, before the scale is applied. The next call overwrites the result. */
type SumPart<Sum> = (query: GradientQuery, part: Batch, meanwhile?: () => void) => Sum;

function scaled(sum: Float64Array, scale?: Float64Array): Float64Array {
  if (scale) for (let index = 0; index < sum.length; index++) sum[index] *= scale[index];
  return sum;
}

/** The workers wait for this, and `addScaled`, which meets every kind of list, is slower. */
function addInto(sum: Float64Array, other: Float64Array): Float64Array {
  for (let index = 0; index < sum.length; index++) sum[index] += other[index];
  return sum;
}

/** Drawing a parameter's noise ahead takes about as long as this many terms of a matrix product. */
const TERMS_PER_DRAW = 100;

/** Other threads, each of which gets as much work as this one. */
function startHelpers(
  program: Program,
  local: JobData,
  helpers: number,
  sumHere: SumPart<Float64Array>,
): { sumPart: SumPart<Promise<Float64Array>>; close(): void } {
  const singles = (length: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * length));
  const [inputs, parameters, scale] = [local.inputs.length, local.size, local.size].map(singles);
  const sums = Array.from({ length: helpers }, () => new Float64Array(new SharedArrayBuffer(8 * local.size)));
  inputs.set(local.inputs);
  const data: JobData = { ...local, inputs, parameters, scale, sums };
  const pool = openPool(networkJob, data, { workers: helpers, besideCaller: true, helpers: { startFloat32 } });
  // Converting straight into shared memory takes longer than converting here and copying.
  const converted = new Float32Array(local.size);
  function publish(shared: Float32Array, values: Float64Array): void {
    converted.set(values);
    shared.set(converted);
  }
  const rowsPerDraw = (TERMS_PER_DRAW * local.size) / termsPerRow(program);
  return {
    async sumPart(query, part, meanwhile) {
      publish(parameters, query.parameters);
      if (query.scale) publish(scale, query.scale);
      const load = part.length + (meanwhile ? rowsPerDraw : 0);
      const share = Math.min(MOST_PART_ROWS, Math.ceil(load / (helpers + 1)));
      const shareOf = (place: number): Batch => part.slice(place * share, (place + 1) * share);
      const theirs = pool.map(sums.map((_, slot) => program.gradients(query, shareOf(slot), slot)));
      // The pool sends its tasks in a microtask, and this thread's share must start after that.
      const ours = Promise.resolve().then(() => {
        meanwhile?.();
        return sumHere(query, shareOf(helpers));
      });
      const [sum] = await Promise.all([ours, theirs]);
      return sums.reduce(addInto, sum);
    },
    close: () => pool.close(),
  };
}

/** Adding up the threads' sums takes roundings too, and parts of 2,000 rows leave room for this many. */
export const MOST_WORKERS = 16;

/** A network on its training data. */
export function networkObjective(program: Program, data: JobData): Objective {
  const work = networkJob(data, { startFloat32 });
  const sumHere: SumPart<Float64Array> = (query, part) => {
    data.parameters = query.parameters;
    if (query.scale) data.scale = query.scale;
    return work(program.gradients(query, part, 0));
  };

  function gradientSum(query: GradientQuery): Float64Array {
    // The norm of a difference cancels too much for single precision, so each example's is spelt out.
    if (query.difference) {
      return sumExampleGradients(query, (parameters, row) => ({
        values: gradientSum({ parameters, batch: Int32Array.of(row), clip: Infinity }),
      }));
    }
    return scaled(
      sumInParts(query.batch, (part) => sumHere(query, part).slice()),
      query.scale,
    );
  }

  function inParallel(wanted: number): ParallelGradients {
    const workers = typeof SharedArrayBuffer === "function" ? Math.min(wanted, MOST_WORKERS) : 1;
    const helpers = workers > 1 ? startHelpers(program, data, workers - 1, sumHere) : undefined;
    async function sumOf(query: GradientQuery, batch: Batch, meanwhile?: () => void): Promise<Float64Array> {
      if (batch.length <= workers * MOST_PART_ROWS) return (helpers?.sumPart ?? sumHere)(query, batch, meanwhile);
      const sum = (await sumOf(query, batch.subarray(0, batch.length >>> 1))).slice();
      return addInto(sum, await sumOf(query, batch.subarray(batch.length >>> 1), meanwhile));
    }
    return {
      gradientSum: async (query, meanwhile) =>
        query.difference ? gradientSum(query) : scaled(await sumOf(query, query.batch, meanwhile), query.scale),
      close: () => helpers?.close(),
    };
  }

  return {
    rows: data.labels.length,
    losses(parameters, batch) {
      data.parameters = parameters;
      return work(program.losses(batch));
    },
    gradientSum,
    inParallel,
  };
}
