// One question about declared data, as a plan of its own whose cost is the one that the question states.
import { InputError, isHushstatError } from "@hushstat/core";
import type { TablesData } from "../data/input.js";
import type { RegistryFor } from "../methods.js";
import { asStated } from "../plan/allocate.js";
import { bindAnalyses } from "../plan/analysis.js";
import { parsePlan } from "../plan/schema.js";
import { methodsIn, snapshot, type Prepared } from "../prepare.js";
import type { Question } from "./types.js";

/** A builder stands for its SQL. */
function withSql(question: unknown): unknown {
  const { from } = Object(question) as Question;
  if (typeof from !== "object" || typeof from?.toSql !== "function") return question;
  const { sql, parameters } = from.toSql();
  return { ...(question as object), from: sql, parameters };
}

/** A question runs as the one analysis of a plan, whose place means nothing to its asker. */
export async function inOwnWords<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!isHushstatError(error) || !(error as InputError).path?.startsWith("analyses[0]")) throw error;
    throw new InputError((error as InputError).path.replace(/^analyses\[0\]\.?/, ""), (error as InputError).problem);
  }
}

/** Any analyses of the declaration are passed over. */
export async function prepareQuestion(
  declaration: object,
  question: unknown,
  registryFor: RegistryFor,
  held?: TablesData,
): Promise<Prepared> {
  if ("neighbours" in Object(question))
    throw new InputError("neighbours", "holds for the whole data set. Give it to openDataset.");
  const document = { ...declaration, analyses: [snapshot(withSql(question))] };
  const plan = await parsePlan(document);
  const analyses = bindAnalyses(plan, await registryFor(methodsIn(plan)));
  return { document, plan, analyses, allocation: asStated(analyses), held };
}
