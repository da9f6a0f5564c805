// A stored model outlives its release, so it keeps a copy of the guarantee. Only what issues the guarantee knows it in
// full, and whether the run was private at all, so a model starts with none and is handed it there.
import type { Guarantee } from "./cost.js";

/** A value whose stored form says what it promises. */
export interface CarriesGuarantee {
  /** A copy with this guarantee. */
  withGuarantee(guarantee: Guarantee | null): unknown;
}

/** The release, with its guarantee also inside its value if that keeps one. */
export function carryGuarantee<Released extends { readonly value: unknown; readonly guarantee: Guarantee | null }>(
  release: Released,
): Released {
  const value = release.value as Partial<CarriesGuarantee> | null | undefined;
  if (typeof value?.withGuarantee !== "function") return release;
  return { ...release, value: value.withGuarantee(release.guarantee) };
}
