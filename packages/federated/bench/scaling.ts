import { runWithoutBudget } from "@hushstat/accounting";
import type { Estimator } from "@hushstat/core";
import * as federated from "@hushstat/federated";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";
import { MODEL, tableOf, type Table } from "./workload.js";

type Trainer = Estimator<Table, unknown>;

function fitting(method: Trainer, rows: number): () => Promise<unknown> {
  const table = tableOf(rows);
  return () => runWithoutBudget(method, table);
}

const ROWS_EACH = 100;
const byRows = (name: string, size: number, method: Trainer): Promise<Comparison> =>
  scaling(`${name}, rows`, { size }, (rows) => fitting(method, rows));
const byParties = (name: string, size: number, method: (parties: number) => Trainer): Promise<Comparison> =>
  scaling(`${name}, parties of ${ROWS_EACH} rows`, { size }, (parties) =>
    fitting(method(parties), ROWS_EACH * parties),
  );

const short = { ...MODEL, rounds: 20 };
const fixedBatches = { ...short, neighbours: "replace-one" } as const;

export default {
  async *"statistics at ten times the size"() {
    yield byRows("infembler", 50_000, federated.infembler(MODEL));
    yield byParties("infembler", 100, (parties) => federated.infembler({ ...MODEL, parties }));
    yield byRows("dca-bayes-linear", 1000, federated.dcaBayesLinear(MODEL));
    yield byRows("dca-variational", 2000, federated.dcaVariational({ ...MODEL, parties: 3, epochs: 10 }));
  },

  async *"training at ten times the size"() {
    yield byRows("local-global-sgd", 50_000, federated.localGlobalSgd(MODEL));
    yield byParties("local-global-sgd", 30, (parties) => federated.localGlobalSgd({ ...MODEL, parties }));
    yield byParties("clip21-sgd2m", 100, (parties) => federated.clip21Sgd2m({ ...short, parties }));
    yield byRows("dp-norm", 10_000, federated.dpNorm(short));
    yield byParties("dp-norm", 50, (parties) => federated.dpNorm({ ...short, parties }));
    yield byParties("pdsl", 50, (parties) => federated.pdsl({ ...fixedBatches, parties }));
  },
} satisfies Cases<Comparison>;
