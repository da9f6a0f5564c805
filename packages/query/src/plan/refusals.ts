// Why a method cannot take a filter, and what to use in its place.
import { InputError, type AnyMethod, type Registry } from "@hushstat/core";
import { resolveRoles } from "./roles.js";
import type { AnalysisEntry, Plan } from "./schema.js";

const MOST_NAMED = 2;
const shapeOf = ({ plan }: AnyMethod): string =>
  JSON.stringify(
    Object.entries(plan?.roles ?? {})
      .map(([role, { many }]) => [role, Boolean(many)])
      .sort(),
  );

/** The methods that take these columns and a filter. Those most like the refused one come first, and tasks before papers. */
function alternativesTo(refused: AnyMethod, entry: AnalysisEntry, plan: Plan, registry: Registry): string[] {
  const fits = (method: AnyMethod): boolean => {
    try {
      const spec = { ...resolveRoles(entry, method, plan), neighbours: plan.neighbours, filtered: true, options: {} };
      return Boolean(method({ ...method.plan?.options(spec), epsilon: 1 } as never));
    } catch {
      return false;
    }
  };
  const { plugin } = registry.get(refused.id);
  const ranked = registry
    .list()
    .filter(({ method }) => method.plan?.skipsBlanks && method !== refused && fits(method))
    .map(({ method, plugin: own }) => ({
      id: method.id,
      rank: 4 * Number(shapeOf(method) === shapeOf(refused)) + 2 * Number(own === plugin) + Number(!method.citation),
    }));
  const best = Math.max(...ranked.map(({ rank }) => rank));
  return ranked
    .filter(({ rank }) => rank === best)
    .slice(0, MOST_NAMED)
    .map(({ id }) => id);
}

export function filterRefusal(method: AnyMethod, entry: AnalysisEntry, plan: Plan, registry: Registry): InputError {
  const others = alternativesTo(method, entry, plan, registry);
  return new InputError(
    entry.where === undefined ? "from" : "where",
    `${entry.method} needs a public number of rows, and a filter makes that secret. Do not filter the file instead: that ` +
      `would publish the exact size of the subgroup. Use a task that takes a filter${others.length > 0 ? `, such as ${others.join(" or ")}` : ""}.`,
  );
}
