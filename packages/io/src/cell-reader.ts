import type { Domain } from "@hushstat/core";

const DECIMAL = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|Infinity)$/i;

function toText(cell: unknown): string {
  if (typeof cell === "string") return cell.trim();
  return typeof cell === "number" || typeof cell === "boolean" ? String(cell) : "";
}

function toNumeric(cell: unknown): number {
  if (typeof cell === "number" || typeof cell === "boolean") return Number(cell);
  const text = toText(cell);
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** Reads one cell for a domain, without looking at any other. What cannot be read is missing: NaN or null. */
export function cellReader(domain: Domain): (cell: unknown) => unknown {
  if (domain.type === "numeric") return toNumeric;
  if (domain.type === "text") return (cell) => toText(cell) || null;
  // Keyed by text and, for numeric levels, by value, so that "1.0" finds the level 1.
  const levels = new Map<unknown, unknown>(domain.levels.map((level) => [toText(level), level]));
  for (const level of domain.levels) if (typeof level === "number") levels.set(level, level);
  return (cell) => levels.get(toText(cell)) ?? levels.get(toNumeric(cell)) ?? null;
}
