// Makes up a randomised trial of a drug that lowers blood pressure. The effects in it are listed in the README, so that
// the private results can be held against the truth. Run it to write trial.csv beside this file.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The same patients every time. The seed has no part in the privacy noise, which is fresh in each run. */
export function makeTrial(patients = 20_000, seed = 1) {
  const uniform = () => (seed = (48271 * seed) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const waiting = (rate) => -Math.log(uniform()) / rate;
  const blankIn = (share, value) => (uniform() < share ? "" : value);

  return Array.from({ length: patients }, () => {
    const [drug, male] = [Number(uniform() < 0.5), Number(uniform() < 0.55)];
    const age = Math.round(45 + 20 * (uniform() + uniform()));
    const smoking = ["never", "never", "never", "former", "former", "current"][Math.floor(6 * uniform())];
    const smokes = Number(smoking === "current");
    const usual = 148 + 0.3 * (age - 65) + 12 * normal();

    const hazard = 0.04 * 0.75 ** drug * 1.07 ** (age - 65) * 1.4 ** male * 1.8 ** smokes;
    const [death, leaving] = [waiting(hazard), Math.min(waiting(0.03), 4 + 4 * uniform())];
    const years = Math.min(death, leaving);
    // Some patients are frailer than others, so admissions vary more than a Poisson law allows.
    const rate = 0.3 * 0.85 ** drug * 1.02 ** (age - 65) * (0.25 + 1.5 * uniform());
    let admissions = 0;
    for (let time = waiting(rate); time < years; time += waiting(rate)) admissions++;

    return {
      arm: drug ? "drug" : "placebo",
      age,
      sex: male ? "male" : "female",
      smoking: blankIn(0.05, smoking),
      bmi: blankIn(0.15, (28 * Math.exp(0.15 * normal())).toFixed(1)),
      sbp_before: Math.round(usual + 7 * normal()),
      sbp_after: blankIn(0.1, Math.round(usual - 5 * drug + 7 * normal())),
      dizzy: uniform() < 0.06 * 1.5 ** drug ? "yes" : "no",
      admissions,
      years: Math.max(0.01, years).toFixed(2),
      died: death < leaving ? "yes" : "no",
    };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const rows = makeTrial();
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join()}\n`);
  writeFileSync(new URL("trial.csv", import.meta.url), lines.join(""));
}
