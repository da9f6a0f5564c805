import { toJson } from "@hushstat/data/internal";
import type { Terminal } from "../terminal.js";

export function printJson(terminal: Terminal, value: unknown): void {
  terminal.out(`${toJson(value, 2)}\n`);
}
