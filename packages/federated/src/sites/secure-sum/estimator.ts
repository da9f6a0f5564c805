// Makes a method of a program of secure sums.
import { InputError, type Cells, type Cost } from "@hushstat/core";
import { resolveRho } from "@hushstat/mechanisms";
import { withWarnings } from "@hushstat/mechanisms/internal";
import type { Vector } from "@hushstat/numeric";
import { readRun, type FederatedEstimator } from "../../parties/federated-estimator.js";
import { splitter } from "../../parties/split.js";
import type { SumOptions, SumProgram } from "./program.js";
import { sumProtocol } from "./protocol.js";
import { sumCost } from "./roles.js";
import { offsetsOf, planSums, type Sum } from "./round.js";
import { requireRoom, sumMechanism } from "./simulate.js";

function costOf(options: SumOptions, note: string, known: readonly string[]): Cost {
  const { trust, colluders, dropouts } = options;
  const { rho, stated } = resolveRho(options);
  const adversary = `the server, all compute nodes but one and ${colluders} clients together`;
  const facts = [...known, ...(dropouts > 0 ? ["which clients took part"] : [])];
  return {
    ...sumCost(rho, trust),
    ...(stated && { stated }),
    ...(facts.length > 0 && { public: facts }),
    notes: [...(trust === "distributed" ? [`holds against ${adversary}, with up to ${dropouts} dropouts`] : []), note],
  };
}

/** The simulation and the protocol run the same program through the same roles, and from one seed they agree. */
export function onSecureSums<Data extends { readonly group?: Cells }, Value>(
  options: SumOptions,
  program: SumProgram<Data, Value>,
): FederatedEstimator<Data, Value> {
  const { parties, trust } = options;
  if (options.split && !parties) throw new InputError("split", "needs parties. Add their number or their names.");
  const split = splitter({ parties: parties ?? 1, split: options.split, neighbours: "replace-one" });
  const { rho } = resolveRho(options);
  const cost = costOf(options, program.note, split.public);

  /** The sums over one table, and how many of its rows belong to a client. */
  function planFor(data: Data): { sums: readonly Sum[]; rows: number } {
    const rows = program.countRows(data);
    const sizes = split.check(rows, data.group) as readonly number[];
    const offsets = offsetsOf(parties ? sizes : new Uint8Array(rows).fill(1));
    const sums = planSums(options, program, rho, offsets);
    for (const sum of sums) requireRoom(options, sum);
    return { sums, rows: offsets[offsets.length - 1] };
  }

  return {
    cost,
    check: (data) => void planFor(data),
    estimate(data, context) {
      const { random } = context;
      const { sums, rows } = planFor(data);
      const dealt = parties && split.deal(program.countRows(data), data.group, random);
      const mechanisms = sums.map((sum) => sumMechanism(options, sum));
      const recordsFor = program.read(data);
      const steps = program.serve({ rows, noiseVariances: sums.map(({ noiseVariance }) => noiseVariance), random });
      const total = sums.length * (program.epochs ?? 1);
      let step = steps.next();
      for (let round = 0; round < total; round++) {
        context.signal?.throwIfAborted();
        const index = round % sums.length;
        const records = recordsFor(index, Float64Array.from(step.value as Vector));
        const noisy = context.release(mechanisms[index], (party: number) =>
          sums[index].holding(party, (row) => records(dealt ? dealt[party][row] : party)),
        );
        step = steps.next(noisy);
        context.onProgress?.({ done: round + 1, total });
      }
      const value = step.value as Value;
      return withWarnings({ value }, program.warningsOf?.(value) ?? []);
    },
    protocol(run) {
      if (!parties) throw new InputError("parties", "is required between separate parties. List their names.");
      if (trust !== "distributed") throw new InputError("trust", `"${trust}" is for simulation. Remove it.`);
      const { id, sizes = [], log = new Map<string, string>() } = readRun(run, split.parties, cost);
      const sums = planSums(options, program, rho, offsetsOf(sizes));
      return sumProtocol(options, program, { id, parties: split.parties, sizes, sums, cost, log });
    },
  };
}
