import { statisticalAudit } from "@hushstat/audit";
import { laplace } from "@hushstat/mechanisms";
import { scaling, type Cases, type Comparison } from "../../../bench/cases.js";

export default {
  async *statistical() {
    const noise = laplace({ sensitivity: 1, epsilon: 1 });
    yield scaling(
      "the statistical audit, by runs",
      { size: 5000 },
      (runs) => () => statisticalAudit(noise, [0, 1], { runs }),
    );
  },
} satisfies Cases<Comparison>;
