import { defineMethod, InputError, parseWith, type Cells, type Context, type Estimator } from "@hushstat/core";
import type { RegressionData } from "@hushstat/regression";
import * as z from "zod";
import type { Message, NodeId, Protocol, ProtocolNode } from "../../protocol/protocol.js";
import { runProtocol } from "../../protocol/run-protocol.js";
import { partiesOfPlan, partyOptions, partyRole, splitter, takeRows } from "../../protocol/split.js";
import { auditModel, cellsOf, modelEncoding, modelPlan } from "../columns.js";
import { combine, combinerOptions, nominalSizes, type FederatedFit } from "./combine.js";
import { INFEMBLER_CITATION, siteDesign, siteOptions, WEIGHT_LIMIT, type SiteDesign } from "./site-release.js";

const fitOptions = siteOptions.extend({
  ...combinerOptions.shape,
  rounds: z.int().min(1).max(100).optional().describe("Newton steps: 1 for a linear model and 3 for a logistic one."),
});

const CENTRE = "(centre)";
const PHASES = ["reference", "summary"] as const;
/** Above any honest summary, and far from overflow. */
const SUMMARY_LIMIT = 1e20;

type SitesProtocol = Protocol<RegressionData, FederatedFit | undefined, Float64Array>;

function sitesProtocol(
  options: z.output<typeof fitOptions>,
  sites: readonly NodeId[],
): { protocol: SitesProtocol; design: SiteDesign } {
  // One step from a distant reference shrinks a logistic fit.
  const { rounds = modelEncoding(options, options.family).family === "logistic" ? 3 : 1 } = options;
  const design = siteDesign(options, rounds);
  if (options.combiner === "em") nominalSizes(options.sizes, sites.length);
  if (sites.includes(CENTRE)) throw new InputError("parties", `cannot use the name "${CENTRE}". Rename that site.`);

  function createCentre({ random }: Context): ProtocolNode<FederatedFit, Float64Array> {
    let { reference } = design;
    const fit = (inbox: readonly Message<Float64Array>[]): FederatedFit =>
      combine(
        design.encoding,
        inbox.map(({ payload }) => design.toRelease(payload, reference)),
        options,
        random,
      );
    return {
      step(round, phase, inbox) {
        if (phase !== 0) return [];
        if (round > 0) reference = fit(inbox).weights;
        return sites.map((to) => ({ to, kind: "reference", payload: Float64Array.from(reference) }));
      },
      finish: fit,
    };
  }

  function createSite(id: NodeId, data: RegressionData, context: Context): ProtocolNode<undefined, Float64Array> {
    design.encoding.check(data, 0);
    let answered = 0;
    return {
      step(round, phase, inbox) {
        if (phase === 0) return [];
        if (round !== answered || round >= rounds) {
          throw new InputError("rounds", `${id} has paid to answer ${rounds} rounds, once each. Start a new run.`);
        }
        const payload = inbox[0]?.payload;
        if (payload?.length !== design.encoding.width || !payload.every((weight) => Math.abs(weight) <= WEIGHT_LIMIT)) {
          throw new InputError("reference", `${id} got no valid reference. Give the centre the same settings.`);
        }
        answered++;
        return [{ to: CENTRE, kind: "summary", payload: design.summarise(data, Array.from(payload), context) }];
      },
      finish: () => undefined,
    };
  }

  const protocol: SitesProtocol = {
    nodes: [CENTRE, ...sites],
    rounds,
    phases: PHASES,
    slots: (_, phase) =>
      sites.map((site) =>
        phase === 0
          ? { from: CENTRE, to: site, kind: "reference", length: design.encoding.width, limit: WEIGHT_LIMIT }
          : { from: site, to: CENTRE, kind: "summary", length: design.length, limit: SUMMARY_LIMIT },
      ),
    cost: (id) => (id === CENTRE ? null : design.cost),
    createNode: (id, data, context) =>
      id === CENTRE ? createCentre(context) : createSite(id, data as RegressionData, context),
  };
  return { protocol, design };
}

const protocolOptions = fitOptions.extend({
  sites: z.array(z.string()).min(1).readonly().describe("the sites' names."),
});

/** The rounds of {@link infembler} between separate sites. The node `(centre)` holds no data and has the result. */
export function infemblerProtocol(
  options: z.input<typeof protocolOptions>,
): Protocol<RegressionData, FederatedFit | undefined, Float64Array> {
  const parsed = parseWith(protocolOptions, options);
  return sitesProtocol(parsed, parsed.sites).protocol;
}

/** The rows of all sites, with each row's site if they are split by group. */
export interface SitesData extends RegressionData {
  readonly group?: Cells;
}

/**
 * Linear or logistic regression across sites, simulated by splitting one table. Every site, the centre's too, goes
 * through `infemblerSiteRelease`, so the result is safe to publish. A row is at one site, so the cost is one site's.
 */
export const infembler = defineMethod({
  id: "infembler",
  kind: "estimator",
  summary: "Linear or logistic regression across sites, each of which sends only private summaries.",
  citation: INFEMBLER_CITATION,
  options: fitOptions.extend(partyOptions),
  create(options): Estimator<SitesData, FederatedFit> {
    const split = splitter(options);
    const { protocol, design } = sitesProtocol(options, split.parties);
    return {
      cost: { ...design.cost, ...(split.public.length > 0 && { public: split.public }) },
      check: (data) => split.check(design.encoding.check(data, 0), data.group),
      async estimate({ x, y, group }, context) {
        const columns = cellsOf(x, options.features);
        const [responses] = cellsOf(y, [options.target]);
        const sites = split.deal(responses.length, group, context.random).map((rows, at) => {
          const own = { x: { columns: columns.map((cells) => takeRows(cells, rows)) }, y: takeRows(responses, rows) };
          return [split.parties[at], own] as const;
        });
        const results = await runProtocol(protocol, { data: new Map(sites), context });
        return { value: results.get(CENTRE) as FederatedFit };
      },
    };
  },
  plan: {
    ...modelPlan,
    roles: { ...modelPlan.roles, group: partyRole },
    options: (analysis) => ({ ...modelPlan.options(analysis), ...partiesOfPlan(analysis) }),
    data: (cells, analysis) => ({ ...modelPlan.data(cells, analysis), group: cells.group[0] }),
  },
  audit: (epsilon) => [auditModel({ epsilon, delta: 1e-3, neighbours: "add-remove", parties: 2, rounds: 2 })],
});
