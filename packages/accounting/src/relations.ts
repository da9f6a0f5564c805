import {
  InputError,
  type Cost,
  type EpsilonDelta,
  type Estimator,
  type PrivacyEvent,
  type Relation,
} from "@hushstat/core";

function doubledPoint({ epsilon, delta }: EpsilonDelta): EpsilonDelta {
  const doubled = { epsilon: 2 * epsilon, delta: delta && (1 + Math.exp(epsilon)) * delta };
  if (doubled.delta >= 1) {
    throw new InputError("neighbours", "group privacy leaves no guarantee at this epsilon and delta. Lower them.");
  }
  return doubled;
}

function doubledEvent(event: PrivacyEvent): PrivacyEvent {
  if (event.mechanism === "zcdp") return { ...event, rho: 4 * event.rho };
  if (event.mechanism === "approximate") return { ...event, ...doubledPoint(event) };
  if ("epsilon" in event) return { ...event, epsilon: 2 * event.epsilon };
  // Two moves may hit the same cells, so only their L1 norm of 4 is known.
  if (event.mechanism === "laplaceTable") {
    return { ...event, mechanism: "laplace", noiseMultiplier: event.noiseMultiplier / 4 };
  }
  return { ...event, noiseMultiplier: event.noiseMultiplier / 2 };
}

/**
 * Restates a cost under `neighbours`. Replacing a row is two steps of add-remove or zero-out, which group privacy
 * covers. Every other mismatch is refused.
 */
export function underRelation(cost: Cost, neighbours: Relation): Cost {
  if (cost.neighbours === neighbours || cost.neighbours === "any") return { ...cost, neighbours };
  if (neighbours !== "replace-one") {
    throw new InputError(
      "neighbours",
      `this method is private under ${cost.neighbours}, which does not imply ${neighbours}. ` +
        `Give it neighbours: "${neighbours}" if it has that option, or use ${cost.neighbours} throughout.`,
    );
  }
  const stated = cost.stated && doubledPoint(cost.stated);
  const sampled = cost.events.some((event) => "samplingRate" in event || "sampleSize" in event);
  // A sampled Gaussian pair does not double into another one, so only the point carries over.
  const events: PrivacyEvent[] =
    sampled && stated
      ? [{ mechanism: "approximate", ...stated }]
      : cost.events.map((event) =>
          "samplingRate" in event || "sampleSize" in event
            ? { mechanism: "gaussian", noiseMultiplier: event.noiseMultiplier / 2, count: event.count }
            : doubledEvent(event),
        );
  const notes = [...(cost.notes ?? []), `converted from ${cost.neighbours} by group privacy`];
  return { ...cost, neighbours, events, notes, ...(stated && { stated }) };
}

/** Restates an estimator under `neighbours`. Group privacy doubles an ex-post loss along with the cost. */
export function estimatorUnder<Data, Value>(
  estimator: Estimator<Data, Value>,
  neighbours: Relation,
): Estimator<Data, Value> {
  const { cost } = estimator;
  return {
    cost: cost && underRelation(cost, neighbours),
    check: (data) => estimator.check?.(data),
    async estimate(data, context) {
      const result = await estimator.estimate(data, context);
      return { ...result, exPostEpsilon: cost ? lossUnder(cost, neighbours, result.exPostEpsilon) : undefined };
    },
  };
}

/** An ex-post loss of a release of this cost, under `neighbours`. */
export function lossUnder(cost: Cost, neighbours: Relation, exPostEpsilon?: number): number | undefined {
  return exPostEpsilon && exPostEpsilon * (cost.neighbours === neighbours || cost.neighbours === "any" ? 1 : 2);
}

/** For a refusal: says that a conversion has raised a cost, if one has. */
export function conversionNote(provedUnder: Relation | undefined, neighbours: Relation): string {
  if (!provedUnder || provedUnder === "any" || provedUnder === neighbours) return "";
  return ` A method that is private under ${provedUnder} costs twice its epsilon under ${neighbours}, so use one relation throughout.`;
}
