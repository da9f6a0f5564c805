// A plan's `sites`: how many there are, and whom the guarantee trusts.
import { InputError, type ColumnSpec } from "@hushstat/core";
import * as z from "zod";

const count = z.int().min(2).max(100);

export const sitesSchema = z
  .union(
    [
      count,
      z.strictObject({
        count: count.optional().describe("the number of sites; a roster gives it."),
        column: z.string().optional().describe("in place of count: a public column whose levels are the sites."),
        colluders: z
          .int()
          .min(0)
          .default(0)
          .describe("how many other sites may share what they know with a curious one."),
        dropouts: z.int().min(0).default(0).describe("how many sites, of the roster's last so many, may go missing."),
      }),
    ],
    "must be a number of sites from 2 to 100, or { count or column, colluders, dropouts }.",
  )
  .describe("runs the plan across sites that keep their own rows; `hushstat run` simulates that.");

/** The sites of one run. */
export interface SiteTerms {
  readonly count: number;
  readonly colluders: number;
  readonly dropouts: number;
  /** The least number of sites whose noise no adversary knows. */
  readonly hidden: number;
}

function countOf(name: string, columns: ReadonlyMap<string, ColumnSpec>): number {
  const column = columns.get(name);
  if (column?.type === "categorical" && column.public) return column.levels.length;
  throw new InputError(
    "sites.column",
    `must name a column with levels and "public": true, since every site knows which rows it holds.`,
  );
}

/** `listed` is the number of sites in a roster, which the plan must then agree with. */
export function siteTerms(
  given: z.output<typeof sitesSchema> | undefined,
  columns: ReadonlyMap<string, ColumnSpec>,
  listed?: number,
): SiteTerms {
  const { count: stated, column, colluders = 0, dropouts = 0 } = typeof given === "object" ? given : { count: given };
  const counts = new Set(
    [stated, column === undefined ? undefined : countOf(column, columns), listed].flatMap((own) => own ?? []),
  );
  if (counts.size === 0)
    throw new InputError("sites.count", "is required to simulate the run. Say how many sites there are.");
  if (counts.size > 1)
    throw new InputError(
      "sites",
      `are given as ${[...counts].join(" and as ")} in number. Make the plan and the roster agree.`,
    );
  const [count] = counts;
  const hidden = count - 1 - colluders - dropouts;
  if (hidden >= 1) return { count, colluders, dropouts, hidden };
  throw new InputError(
    "sites",
    `these colluders and dropouts need at least ${colluders + dropouts + 2} sites, and there are ${count}. Allow fewer.`,
  );
}

/** What a guarantee across sites rests on. */
export function trustNotes({ count, colluders }: SiteTerms): string[] {
  const together = colluders === 0 ? "any one of them" : `any ${colluders + 1} of them together`;
  return [
    `${count} sites add up their totals in secret, and the guarantee holds against outsiders and ${together}, if the others add their noise`,
    "the guarantee is for a person's rows at one site; one who is known to k sites has k² times the rho, or roughly k times the epsilon",
  ];
}
