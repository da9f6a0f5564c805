// The stored form of a synthetic table's model. Every later release must open it.
import type { Guarantee } from "@hushstat/core";
import { option, storedForm, type StoredHead } from "@hushstat/mechanisms";
import * as z from "zod";

const places = z.array(z.int().min(0));
const weights = z.array(z.number().min(0));

/** The cells of one variable: each one's group, and its share of that group. */
const variable = z.strictObject({ groups: places, shares: weights });

const column = z.union([
  z.strictObject({ name: z.string(), variable: z.int().min(0), levels: z.array(option.level.nullable()) }),
  z.strictObject({
    name: z.string(),
    variable: z.int().min(0),
    /** Cell i runs from edge i to below the next. A further cell is the blank. */
    edges: z.array(z.number()).min(2),
    whole: z.boolean(),
    date: z.boolean(),
  }),
]);

export type StoredColumn = z.output<typeof column>;

/** All that a model is. */
export interface ModelContent {
  readonly columns: readonly StoredColumn[];
  readonly variables: readonly z.output<typeof variable>[];
  /** The scopes of a junction tree that holds every factor. */
  readonly cliques: readonly (readonly number[])[];
  /** A scope lists its variables by their number of groups and then by their place. The last varies fastest. */
  readonly factors: readonly { readonly scope: readonly number[]; readonly weights: readonly number[] }[];
  readonly guarantee: Guarantee | null;
}

/** The checksum depends on the order of keys, which a database may change. So a guarantee's are sorted on both ways. */
const withSortedKeys = (guarantee: Guarantee | null): Guarantee | null =>
  JSON.parse(JSON.stringify(guarantee), (_, entry) =>
    typeof entry === "object" && entry !== null && !Array.isArray(entry)
      ? Object.fromEntries(
          Object.keys(entry)
            .sort()
            .map((key) => [key, entry[key]]),
        )
      : entry,
  );

const form = /* @__PURE__ */ storedForm<ModelContent>("hushstat-synthetic-model", {
  columns: z.array(column).min(1),
  variables: z.array(variable).min(1),
  cliques: z.array(places),
  factors: z.array(z.strictObject({ scope: places, weights })),
  guarantee: z
    .custom<Guarantee | null>((value) => typeof value === "object", "must be a guarantee, or null.")
    .transform(withSortedKeys),
});

export const writeModel = (content: ModelContent): ModelContent & StoredHead =>
  form.write({ ...content, guarantee: withSortedKeys(content.guarantee) });

export const readModel = (stored: unknown): ModelContent => form.read(stored);
