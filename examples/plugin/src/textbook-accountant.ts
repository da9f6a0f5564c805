import { defineMethod, InputError, type Accountant } from "@hushstat/core";
import * as z from "zod";

/** zCDP with the closed-form conversion that many papers use, for comparing figures with theirs. */
export const textbookAccountant = defineMethod({
  id: "textbook-accountant",
  kind: "accountant",
  summary: "Adds rhos and converts by rho + 2 sqrt(rho ln(1/delta)).",
  citation: 'Bun and Steinke, "Concentrated Differential Privacy", 2016',
  options: z.strictObject({}),
  create: (): Accountant => ({
    supports: (event) => event.mechanism === "zcdp" || event.mechanism === "gaussian",
    epsilon(events, delta) {
      let rho = 0;
      for (const event of events) {
        if (event.mechanism === "zcdp") rho += (event.count ?? 1) * event.rho;
        else if (event.mechanism === "gaussian") rho += (event.count ?? 1) / (2 * event.noiseMultiplier ** 2);
        else throw new InputError("events", `there is no bound for "${event.mechanism}". Use another accountant.`);
      }
      return rho === 0 ? 0 : rho + 2 * Math.sqrt(-rho * Math.log(delta));
    },
  }),
});
