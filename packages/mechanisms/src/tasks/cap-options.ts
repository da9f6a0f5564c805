import * as z from "zod";

const cap = z.int().min(1).max(1e6);

/** The options that cap one person, to spread into a `unit`. */
export const capOptions = {
  maxRows: cap.default(1).describe("the most rows of one person that count, over all groups."),
  maxGroups: cap.optional().describe("the most groups in which one person counts; maxRows by default."),
  maxRowsPerGroup: cap.optional().describe("the most rows of one person that count in one group; maxRows by default."),
};
