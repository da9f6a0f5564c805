import { insecureSeededRandom } from "@hushstat/core";
import { total } from "@hushstat/numeric";
import type { Cases, Check } from "../../../bench/cases.js";
import { attackSums } from "../test/logistic-attack.js";

export default {
  *"Cai, Wang and Zhang 2020: the score attack on a logistic fit of 20 features"() {
    const random = insecureSeededRandom(1);
    const sums = Array.from({ length: 100 }, () => attackSums(2000, 20, random));
    const meanOf = (rows: "training" | "fresh"): number => total(sums.map((sum) => sum[rows])) / sums.length;
    yield { name: "its sum over the 2,000 training rows", ours: meanOf("training"), expected: 20.3, tolerance: 2 };
    yield { name: "its sum over 2,000 fresh rows", ours: meanOf("fresh"), expected: 0, tolerance: 1.5 };
  },
} satisfies Cases<Check>;
