import { underRelation } from "@hushstat/accounting";
import type { Context, Mechanism, Relation } from "@hushstat/core";

/**
 * The context for a method that is proved under one relation and runs under another. A replacement is two steps of its
 * own relation, so each input may move twice as far, and each draw costs what group privacy says.
 */
export function underGroupPrivacy(context: Context, provedUnder: Relation | undefined, runsUnder: Relation): Context {
  if (!provedUnder || provedUnder === "any" || provedUnder === runsUnder) return context;
  const doubled = <Kind extends Mechanism<never, unknown>>(mechanism: Kind): Kind =>
    Object.assign(Object.create(mechanism), {
      sensitivity: 2 * mechanism.sensitivity,
      cost: underRelation({ ...mechanism.cost, neighbours: provedUnder }, runsUnder),
    });
  return {
    ...context,
    release: (mechanism, value) => context.release(doubled(mechanism), value),
    open: (mechanism) => context.open(doubled(mechanism)),
  };
}
