import { insecureSeededRandom, runSeededForTests, runWithoutNoiseForTests } from "@hushstat/core";
import { combineSiteReleases, infemblerCopies, infemblerEm, infemblerSiteRelease } from "@hushstat/federated";
import { dot, norm, normalVariate, sigmoid, subtract, type Vector } from "@hushstat/numeric";
import type { Cases, Check } from "../../../bench/cases.js";

const [SITES, ROWS, DATA_SETS] = [8, 160, 200];
const TRUTH = [0.5, 0.5, 0.5, 0.5, 0, 0, 0, 0];
/** Wide enough that no feature is clamped. Encoding divides the features by it. */
const REACH = 10;

type Family = "linear" | "logistic";
type Rows = { x: number[][]; y: number[] };

async function* meanLogErrors(family: Family, expected: Record<string, number>): AsyncGenerator<Check> {
  const random = insecureSeededRandom(1);
  const isLinear = family === "linear";
  const model = {
    features: TRUTH.map(() => ({ bounds: [-REACH, REACH] as const })),
    // The same reach for a linear response leaves its coefficients as they are.
    target: { bounds: isLinear ? ([-REACH, REACH] as const) : ([0, 1] as const) },
    family,
    intercept: false,
    neighbours: "add-remove" as const,
  };
  const residualVariance = isLinear ? 4 : undefined;
  const drawSite = (site: number): Rows => {
    const x = Array.from({ length: ROWS }, () => TRUTH.map(() => normalVariate(random) / Math.sqrt(site + 1)));
    const respond = (mean: number): number =>
      isLinear ? mean + 2 * normalVariate(random) : Number(random.uniform() < sigmoid(mean));
    return { x, y: x.map((row) => respond(dot(row, TRUTH))) };
  };
  const { value: silent } = await runWithoutNoiseForTests(infemblerSiteRelease({ ...model, mu: 1 }), { x: [], y: [] });
  const rawFit = (rows: Rows): ReturnType<typeof combineSiteReleases> =>
    combineSiteReleases([silent], { unprotectedCentre: rows, residualVariance });
  const estimateOf = (fit: ReturnType<typeof rawFit>): number[] => fit.coefficients.map(({ estimate }) => estimate);
  const summaryOf = (rows: Rows): { estimate: number[]; information: number[][] } => {
    const estimate = estimateOf(rawFit(rows));
    const weights = rows.x.map((row) =>
      isLinear ? 1 / 4 : sigmoid(dot(row, estimate)) * sigmoid(-dot(row, estimate)),
    );
    const information = TRUTH.map((_, first) =>
      TRUTH.map((_, second) =>
        dot(
          weights,
          rows.x.map((row) => row[first] * row[second]),
        ),
      ),
    );
    return { estimate, information };
  };

  const means = new Map<string, number>();
  const record = (name: string, estimate: Vector): unknown =>
    means.set(name, (means.get(name) ?? 0) + Math.log(norm(subtract(estimate, TRUTH))) / DATA_SETS);
  for (let set = 0; set < DATA_SETS; set++) {
    const sites = Array.from({ length: SITES }, (_, site) => drawSite(site));
    const [own, ...others] = sites.map(summaryOf);
    record("site 1 alone", own.estimate);
    record("pooled", estimateOf(rawFit({ x: sites.flatMap(({ x }) => x), y: sites.flatMap(({ y }) => y) })));
    const copies = others.map((fit) => ({
      ...infemblerCopies({ ...fit, source: "raw-simulation", inflation: 160 }, random),
      rows: ROWS,
    }));
    record("EM on raw copies", infemblerEm({ centre: { ...own, rows: ROWS }, sites: copies }).estimate);

    for (const epsilon of [4, 1]) {
      const releases = [];
      for (let site = 1; site < SITES; site++) {
        const bounds = { rowNorm: Math.sqrt(8 / (site + 1)) / REACH, ...(isLinear && { residualBound: 4 }) };
        const method = infemblerSiteRelease({ ...model, ...bounds, epsilon, delta: 1 / ROWS });
        releases.push((await runSeededForTests(method, sites[site], random.uint32())).value);
      }
      for (const combiner of epsilon === 4 ? (["gls", "em"] as const) : (["gls"] as const)) {
        const fit = combineSiteReleases(
          releases,
          { unprotectedCentre: sites[0], residualVariance, combiner, rows: (SITES - 1) * ROWS },
          random,
        );
        record(`${combiner}, epsilon ${epsilon}`, estimateOf(fit));
      }
    }
  }
  for (const [name, ours] of means)
    yield { name: `mean log error, ${name}`, ours, expected: expected[name], tolerance: 0.08 };
}

export default {
  "Heo, Feng, Kang, Kim and Chang: logistic regression across eight sites": () =>
    meanLogErrors("logistic", {
      "site 1 alone": -0.67,
      pooled: -1.29,
      "EM on raw copies": -1.07,
      "gls, epsilon 4": -1.24,
      "em, epsilon 4": -1.2,
      "gls, epsilon 1": -1.03,
    }),
  "Heo, Feng, Kang, Kim and Chang: linear regression across eight sites": () =>
    meanLogErrors("linear", {
      "site 1 alone": -0.86,
      pooled: -1.39,
      "EM on raw copies": -1.18,
      "gls, epsilon 4": -1.29,
      "em, epsilon 4": -1.25,
      "gls, epsilon 1": -1.07,
    }),
} satisfies Cases<Check>;
