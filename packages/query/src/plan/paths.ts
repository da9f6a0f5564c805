import { InputError, isHushstatError } from "@hushstat/core";
import { ColumnError } from "./roles.js";

/** Runs `work`, and puts `path` before the path of any refusal. */
export function atPath<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!isHushstatError(error) || error.code !== "input" || error instanceof ColumnError) throw error;
    const inner = error as InputError;
    throw new InputError(inner.path ? `${path}.${inner.path}` : path, inner.problem);
  }
}
