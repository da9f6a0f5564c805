// Writes a made-up quarter of users, orders and events as CSV files.
import { randomInt } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { COUNTRIES, PLANS } from "./shop.js";

const DAYS = 90;
const PAGES = ["/", "/pricing", "/docs", "/blog", "/careers", "/status"];

export function writeMadeUpData(folder: string, people: number): void {
  const uniform = (): number => randomInt(1e6) / 1e6;
  /** Earlier entries are more common. */
  const favoured = (list: readonly string[]): string => list[Math.floor(uniform() ** 2 * list.length)];
  const timeOf = (day: number): string =>
    new Date(Date.UTC(2026, 0, 1) + Math.floor(day * 86_400) * 1000).toISOString();
  const files = { users: ["id,country,plan,joined"], orders: ["user_id,amount,at"], events: ["user_id,kind,page,at"] };
  for (let id = 1; id <= people; id++) {
    const [joined, plan] = [randomInt(DAYS), favoured(PLANS)];
    files.users.push([id, favoured(COUNTRIES), plan, timeOf(joined).slice(0, 10)].join());
    for (let day = joined; day < DAYS; day += randomInt(6) === 0 ? DAYS : 1 + randomInt(7)) {
      const at = day + 0.9 * uniform();
      // Some pages name their visitor, which is why keys must pass a threshold.
      files.events.push([id, "view", randomInt(10) === 0 ? `/users/${id}` : favoured(PAGES), timeOf(at)].join());
      if (randomInt(5) > 0) continue;
      files.events.push([id, "cart", "/cart", timeOf(at + 0.01)].join());
      if (randomInt(2) > 0) continue;
      files.events.push([id, "buy", "/checkout", timeOf(at + 0.02)].join());
      files.orders.push([id, 10 + randomInt(plan === "free" ? 40 : 160), timeOf(at + 0.02)].join());
    }
  }
  mkdirSync(folder, { recursive: true });
  for (const [name, lines] of Object.entries(files))
    writeFileSync(join(folder, `${name}.csv`), `${lines.join("\n")}\n`);
}
