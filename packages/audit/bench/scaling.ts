import { statisticalAudit } from "@hushstat/audit";
import type { Estimator } from "@hushstat/core";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";

/** A cheap subject, so that the time is the auditor's own. */
const jittered: Estimator<number, number> = {
  cost: { events: [{ mechanism: "pure", epsilon: 1 }], neighbours: "any", trust: "central" },
  estimate: (value, { random }) => ({ value: value + 4 * random.uniform() }),
};

export default {
  async *statistical() {
    yield scaling(
      "the statistical audit, by runs",
      { size: 5000 },
      (runs) => () => statisticalAudit(jittered, [0, 1], { runs }),
    );
  },
} satisfies Cases<Comparison>;
