import * as z from "zod";

/** The keys of a plan that say where its data is and how to read it. */
export const sourceKeys = { data: z.string().optional() };
