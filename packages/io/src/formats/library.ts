import { InputError, isHushstatError } from "@hushstat/core";
import { SurveyDone } from "../table/survey.js";

/** Runs the decoder of a binary format. Another project's errors may quote the data, so they are replaced. */
export async function decoding<Result>(kind: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (isHushstatError(error) || error instanceof SurveyDone) throw error;
    throw new InputError(
      "data",
      `the file is not ${kind}, or it is damaged, cut short or encrypted. Fetch it again, or save it as CSV.`,
    );
  }
}
