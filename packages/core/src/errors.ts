// A registered symbol still matches when two copies of this package are installed.
const marker = Symbol.for("hushstat.error");

/** `input` is a bad option, plan or file; `budget` is a release that the budget cannot pay for. */
export type ErrorCode = "input" | "budget";

/** A refusal. It depends on public input alone, so its message is safe to show. */
export class HushstatError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
    Object.defineProperty(this, marker, { value: true });
  }
}

/** Whether `error` is a refusal from any copy of Hushstat. */
export function isHushstatError(error: unknown): error is HushstatError {
  return typeof error === "object" && error !== null && marker in error;
}

/** A bad option, plan or file. `problem` names the cause and the fix; `path` is the key at fault. */
export class InputError extends HushstatError {
  override readonly name = "InputError";

  constructor(
    readonly path: string,
    readonly problem: string,
  ) {
    super("input", path ? `${path}: ${problem}` : problem);
  }
}

/** A release that would overspend. Nothing was charged. */
export class BudgetError extends HushstatError {
  override readonly name = "BudgetError";

  constructor(message: string) {
    super("budget", message);
  }
}
