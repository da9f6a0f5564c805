import { runSeededForTests } from "@hushstat/core";
import { dpMmd } from "@hushstat/testing";
import { dataRows, type Cases, type Check } from "../../../bench/cases.js";

export default {
  async *"rand-hie"() {
    const rows = dataRows("rand-hie-year1.csv");
    const visits = (keep: (row: Record<string, string>) => boolean): number[] =>
      rows.filter(keep).map((row) => Math.log1p(Number(row.doctor_visits)));
    const x = visits((row) => Number(row.coinsurance) === 0 && Number(row.deductible_plan) === 0);
    const y = visits((row) => Number(row.coinsurance) >= 95);
    let rejections = 0;
    for (let seed = 0; seed < 200; seed++) {
      rejections += Number(
        (await runSeededForTests(dpMmd({ bandwidth: 1, epsilon: 0.05 }), { x, y }, seed)).value.reject,
      );
    }
    yield { name: "power at epsilon 0.05", ours: rejections / 200, expected: 0.89, tolerance: 0.06 };
  },
} satisfies Cases<Check>;
