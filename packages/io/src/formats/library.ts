import { InputError, isHushstatError } from "@hushstat/core";
import { SurveyDone } from "../table/survey.js";

/** Runs another project's decoder. Its errors may quote the data, so they are replaced. */
export async function decoding(kind: string, work: () => void | Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (isHushstatError(error) || error instanceof SurveyDone) throw error;
    throw new InputError(
      "data",
      `the file is not ${kind}, or it is damaged, cut short or encrypted. Fetch it again, or save it as CSV.`,
    );
  }
}
