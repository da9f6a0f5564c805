// The HTTP service: GET /QUESTION?month=2026-01, and GET /budget.
import { BudgetError } from "hushstat";
import { createServer, type Server } from "node:http";
import { setTimeout as pause } from "node:timers/promises";
import { QUESTIONS } from "./questions.js";
import { MONTHS, type Shop } from "./shop.js";

async function answer(
  shop: Shop,
  method: string | undefined,
  target: string,
): Promise<[status: number, body: unknown]> {
  const [path, query] = target.split("?");
  const [name, month] = [path.slice(1), new URLSearchParams(query).get("month") ?? ""];
  if (method !== "GET") return [405, { error: "Use GET." }];
  if (name === "budget") return [200, await shop.budget()];
  const question = QUESTIONS.get(name);
  if (!question) return [404, { error: `Ask for budget, or one of: ${[...QUESTIONS.keys()].join(", ")}.` }];
  if (!MONTHS.includes(month)) return [400, { error: `Add ?month= and one of: ${MONTHS.join(", ")}.` }];
  return [200, await question(shop, `${month}-01`, `${name}-${month}`)];
}

/** Only the holder of the data hears why something failed. */
function failure(error: unknown): [status: number, body: unknown] {
  if (error instanceof BudgetError) return [429, { error: "The privacy budget is spent." }];
  console.error(error);
  return [500, { error: "The question could not be answered." }];
}

/**
 * With `holdSeconds`, each answer leaves that long after its work began, or a whole multiple of that if the work took longer.
 * Requests are taken one at a time, so that none can time another's work by competing with it.
 */
export function createService(shop: Shop, holdSeconds = 0): Server {
  let turn: Promise<unknown> = Promise.resolve();
  return createServer((request, response) => {
    turn = turn.then(async () => {
      const [started, hold] = [performance.now(), 1000 * holdSeconds];
      const [status, body] = await answer(shop, request.method, request.url ?? "/").catch(failure);
      const text = JSON.stringify(body);
      if (hold > 0) await pause(hold - ((performance.now() - started) % hold));
      response.writeHead(status, { "content-type": "application/json" }).end(text);
    });
  });
}
