import * as accounting from "@hushstat/accounting";
import type { PrivacyEvent } from "@hushstat/core";
import { readFileSync } from "node:fs";
import type { Cases, Check } from "../../../bench/cases.js";

interface Reference {
  readonly kind: string;
  readonly input: { readonly events: PrivacyEvent[]; readonly delta: number };
  readonly expected: Record<string, number>;
}

const references: Reference[] = JSON.parse(
  readFileSync(new URL("../test/accounting.reference.json", import.meta.url), "utf8"),
);
const INTEGER_ORDERS = [...Array.from({ length: 63 }, (_, index) => index + 2), 128, 256];

const MEANINGS = {
  analyticGaussianSigma: "the least Gaussian deviation",
  gdpToDelta: "the delta of Gaussian DP",
  gdpToEpsilon: "the epsilon of Gaussian DP",
  gdpFromEpsilonDelta: "the largest mu",
  zcdpToDelta: "the delta of zCDP",
  zcdpToEpsilon: "the epsilon of zCDP",
};

const relative = (name: string, ours: number, expected: number, share: number): Check => ({
  name,
  ours,
  expected,
  tolerance: Number((share * expected).toPrecision(2)),
});

function* conversions(...kinds: (keyof typeof MEANINGS)[]): Generator<Check> {
  for (const kind of kinds) {
    for (const { input, expected } of references.filter((each) => each.kind === kind)) {
      const given = Object.entries(input).map(([key, value]) => `${key.replace("l2S", "s")} ${value}`);
      const ours = accounting[kind](...(Object.values(input) as [number, number]));
      yield relative(`${MEANINGS[kind]} at ${given.join(", ")}`, ours, Object.values(expected)[0], 1e-9);
    }
  }
}

function inWords({ events, delta }: Reference["input"]): string {
  const parts = events.map((event) => {
    const noise = `${event.count} × ${event.mechanism === "laplace" ? "Laplace" : "Gaussian"}`;
    const multiplier = "noiseMultiplier" in event ? ` ${event.noiseMultiplier}` : "";
    if ("samplingRate" in event) return `${noise}${multiplier} at rate ${Number(event.samplingRate.toPrecision(4))}`;
    return noise + multiplier + ("sampleSize" in event ? ` on ${event.sampleSize} of ${event.populationSize}` : "");
  });
  return `epsilon of ${parts.join(" and ")}, delta ${delta}`;
}

function* renyi(kind: string): Generator<Check> {
  const accountant = accounting.renyiAccountant({ orders: INTEGER_ORDERS });
  for (const { input, expected } of references.filter((each) => each.kind === kind)) {
    yield relative(inWords(input), accountant.epsilon(input.events, input.delta), expected.rdpEpsilon, 1e-8);
  }
}

export default {
  "Balle and Wang 2018: the analytic Gaussian mechanism": () => conversions("analyticGaussianSigma"),
  "Dong, Roth and Su 2022: Gaussian DP": () => conversions("gdpToDelta", "gdpToEpsilon", "gdpFromEpsilonDelta"),
  "Canonne, Kamath and Steinke 2020: from zCDP to epsilon and delta": () => conversions("zcdpToEpsilon", "zcdpToDelta"),
  "Mironov 2017: Renyi composition, by noise multiplier": () => renyi("composition"),
  "Wang, Balle and Kasiviswanathan 2019: sampling without replacement": () => renyi("compositionWithoutReplacement"),
  *"Doroshenko and others 2022: privacy loss distributions, by noise multiplier"() {
    let lowest = 0;
    for (const { input, expected } of references.filter(({ kind }) => kind === "composition")) {
      const ours = accounting.pldAccountant({}).epsilon(input.events, input.delta);
      lowest = Math.min(lowest, ours - expected.tightEpsilon);
      yield relative(inWords(input), ours, expected.tightEpsilon, 1e-3);
    }
    yield {
      name: "the most by which any of these is below the true epsilon",
      ours: lowest,
      expected: 0,
      tolerance: 1e-5,
      note: "the true values are known to 1e-5; the 0.1% allowed above them is our own limit",
    };
  },
} satisfies Cases<Check>;
