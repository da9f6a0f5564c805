import { insecureSeededRandom } from "hushstat/core";
import { normalVariate } from "hushstat/numeric";
import type { Draft } from "./columns.js";

/** What is publicly known of the sample's columns. */
export const SAMPLE_COLUMNS: readonly Draft[] = [
  { name: "age", type: "number", domain: "18, 90" },
  { name: "pressure", type: "number", domain: "80, 200" },
  { name: "smoker", type: "category", domain: "no, yes" },
  { name: "region", type: "category", domain: "north, east, south, west" },
  { name: "arm", type: "category", domain: "control, treated", isPublic: true },
];

/** A made-up trial of 5,000 patients, as CSV. */
export function sampleFile(): Uint8Array {
  const random = insecureSeededRandom(1);
  const lines = Array.from({ length: 5000 }, (_, patient) => {
    const age = Math.round(Math.min(90, Math.max(18, 52 + 15 * normalVariate(random))));
    const [smokes, isTreated] = [random.uniform() < 0.25, patient % 2 === 1];
    const pressure = 105 + 0.5 * age + (smokes ? 9 : 0) - (isTreated ? 5 : 0) + 12 * normalVariate(random);
    const region = ["north", "east", "south", "west"][Math.floor(4 * random.uniform() ** 1.6)];
    return [age, Math.round(pressure), smokes ? "yes" : "no", region, isTreated ? "treated" : "control"].join();
  });
  return new TextEncoder().encode([SAMPLE_COLUMNS.map(({ name }) => name).join(), ...lines].join("\n"));
}
