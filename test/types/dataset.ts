// The compiler runs this file's checks: a line under an expected error must fail to compile.
import { openBudget, openDataset } from "hushstat";
import { mean } from "@hushstat/statistics";

const visits = await openDataset({
  data: [],
  columns: { age: { bounds: [0, 100] }, smoker: { levels: ["no", "yes"] }, town: { type: "text" } },
  budget: { epsilon: 1 },
});

const answer = await visits.run({ method: "mean", x: "age", where: { smoker: "yes", age: { ">": 17 } }, epsilon: 0.1 });
answer.value satisfies number;
answer.guarantee.epsilon satisfies number;
(await visits.run({ method: "histogram", x: "smoker", epsilon: 0.1 })).value[0].count satisfies number;
(await openBudget({ epsilon: 1 }).run(mean({ bounds: [0, 1], epsilon: 1 }), [])).guarantee.epsilon satisfies number;

// @ts-expect-error The column is misspelt.
await visits.run({ method: "mean", x: "agee", epsilon: 0.1 });
// @ts-expect-error One of the columns is misspelt.
await visits.run({ method: "group-by", group: ["smoker", "twon"], epsilon: 0.1 });
// @ts-expect-error The filter's column is misspelt.
await visits.run({ method: "count", where: { smokr: "yes" }, epsilon: 0.1 });
// @ts-expect-error The level is misspelt.
await visits.run({ method: "count", where: { smoker: "Yes" }, epsilon: 0.1 });
// @ts-expect-error A filter is no function.
await visits.run({ method: "count", where: async () => true, epsilon: 0.1 });
// @ts-expect-error The relation belongs to the data set.
await visits.run({ method: "count", neighbours: "add-remove", epsilon: 0.1 });
