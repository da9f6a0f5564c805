import { chargeLedger, checkLedger, createLedger, readLedger } from "@hushstat/accounting/node";
import { repeat } from "#support";
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

const ONE = { epsilon: 1, delta: 1e-6 };
const charge = (epsilon, rest) => ({
  epsilon,
  delta: 0,
  label: "plän",
  neighbours: "replace-one",
  unit: null,
  public: [],
  ...rest,
});

function newPath() {
  const folder = mkdtempSync(join(tmpdir(), "hushstat-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, "data.ledger");
}

async function ledgerWith(...epsilons) {
  const path = newPath();
  for (const epsilon of epsilons) await chargeLedger(path, charge(epsilon), ONE);
  return path;
}

const spentOf = async (path) => (await readLedger(path)).spent.epsilon;

test("eleven elevenths fill a ledger, and a refusal writes nothing", async () => {
  const path = await ledgerWith(...repeat(11, () => 1 / 11));
  const before = readFileSync(path, "utf8");
  await expect(chargeLedger(path, charge(1e-12))).rejects.toMatchObject({ code: "budget" });
  await expect(chargeLedger(path, charge(0, { delta: 2e-6 }))).rejects.toMatchObject({ code: "budget" });
  expect(readFileSync(path, "utf8")).toBe(before);
  expect(await readLedger(path)).toMatchObject({ spent: { epsilon: 1 }, left: { epsilon: 0, delta: 1e-6 } });
});

test("neither a check nor a refused charge starts a ledger, and a limit never changes", async () => {
  const path = newPath();
  await checkLedger(path, charge(1), ONE);
  await expect(chargeLedger(path, charge(2), ONE)).rejects.toMatchObject({ code: "budget" });
  await expect(chargeLedger(path, charge(-1), ONE)).rejects.toMatchObject({ code: "input" });
  await expect(chargeLedger(path, charge(1))).rejects.toThrow(/no ledger/);
  expect(existsSync(path)).toBe(false);
  await createLedger(path, { epsilon: 3 });
  expect((await chargeLedger(path, charge(2), ONE)).left.epsilon).toBe(1);
  await expect(createLedger(path, { epsilon: 4 })).rejects.toThrow(/cannot change/);
});

test("the first charge pins the relation, the unit and the public columns", async () => {
  const path = newPath();
  await chargeLedger(path, charge(0.1, { public: ["arm"] }), ONE);
  await chargeLedger(path, charge(0.1));
  await expect(chargeLedger(path, charge(0.1, { public: ["age"] }))).rejects.toThrow(/^columns.age.public/);
  await expect(chargeLedger(path, charge(0.1, { unit: "person" }))).rejects.toThrow(/^unit/);
  const { charges, pins } = await chargeLedger(path, charge(0.2, { neighbours: "add-remove", delta: 1e-7 }));
  expect(charges[2]).toMatchObject({ epsilon: 0.4, delta: (1 + Math.exp(0.2)) * 1e-7, convertedFrom: "add-remove" });
  expect(pins).toEqual({ neighbours: "replace-one", unit: null, public: ["arm"] });

  const other = newPath();
  await chargeLedger(other, charge(0.1, { neighbours: "add-remove" }), ONE);
  await expect(chargeLedger(other, charge(0.1))).rejects.toThrow(/^neighbours/);
});

test("twenty writers at once get exactly what there is", async () => {
  const path = newPath();
  const outcomes = await Promise.allSettled(repeat(20, () => chargeLedger(path, charge(0.125), ONE)));
  expect(outcomes.map(({ reason }) => reason?.code ?? "paid").sort()).toEqual([
    ...repeat(12, () => "budget"),
    ...repeat(8, () => "paid"),
  ]);
  expect(await spentOf(path)).toBe(1);
});

test("a run pays once, even when it races itself or the ledger is full", async () => {
  const path = await ledgerWith(0.5);
  const run = charge(0.25, { runId: "a", neighbours: "add-remove" });
  const outcomes = await Promise.all(repeat(6, () => chargeLedger(path, run)));
  expect(outcomes.filter(({ alreadyPaid }) => !alreadyPaid)).toHaveLength(1);
  await checkLedger(path, run);
  expect(await chargeLedger(path, run)).toMatchObject({ alreadyPaid: true, spent: { epsilon: 1 } });
  await expect(chargeLedger(path, { ...run, runId: "b" })).rejects.toMatchObject({ code: "budget" });
  await expect(chargeLedger(path, { ...run, epsilon: 0.2 })).rejects.toThrow(/^runId.*new id/);
  await expect(checkLedger(path, { ...run, unit: "person" })).rejects.toThrow(/^unit/);
});

test("what is left can be spent", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const path = await ledgerWith(Math.sin(seed) ** 2 / 3, Math.sqrt(seed + 0.5) / 9);
    const { left } = await chargeLedger(path, charge((await readLedger(path)).left.epsilon));
    expect(left.epsilon).toBeLessThan(1e-14);
  }
});

test("a last line torn at any byte is survived, whether or not the next writer saw it", async () => {
  const path = await ledgerWith(0.25, 0.5);
  const whole = readFileSync(path);
  const lastLine = whole.lastIndexOf("\n", -2) + 1;
  for (let length = lastLine + 1; length < whole.length - 1; length++) {
    writeFileSync(path, whole.subarray(0, length));
    expect(await readLedger(path)).toMatchObject({ spent: { epsilon: 0.25 }, voided: 1 });
    if (length % 16 === 0) expect((await chargeLedger(path, charge(0.125))).spent.epsilon).toBe(0.375);
    writeFileSync(path, Buffer.concat([whole.subarray(0, length), whole.subarray(lastLine)]));
    expect(await spentOf(path)).toBe(0.75);
  }
});

test("a change to any byte, or the loss of any line but the last, is refused", async () => {
  const path = await ledgerWith(0.25, 0.25, 0.25);
  const whole = readFileSync(path);
  const lines = String(whole).split(/(?<=\n)/);
  const copies = [
    ...repeat(whole.length, (at) => Buffer.from(whole).fill(whole[at] ^ 1, at, at + 1)).slice(0, -1),
    ...repeat(3, (gone) => lines.toSpliced(gone, 1).join("")),
    lines.with(1, lines[1].slice(0, 40)).join(""),
    `${whole.subarray(0, -1)}x`,
    String(whole)
      .replace(/0\.25(?=.*\n$)/, "0.01")
      .trimEnd(),
    Buffer.from(whole).fill(0, lines[0].length),
    whole.subarray(0, 60),
    "",
  ];
  for (const copy of copies) {
    writeFileSync(path, copy);
    await expect(chargeLedger(path, charge(0.1), ONE)).rejects.toMatchObject({ code: "input", path: "ledger" });
  }
});

test.each([
  ["a byte-order mark", (text) => `\uFEFF${text}`],
  ["Windows line ends", (text) => text.replaceAll("\n", "\r\n")],
  ["old Mac line ends", (text) => text.replaceAll("\n", "\r")],
  ["no final line end", (text) => text.trimEnd()],
  ["blank lines", (text) => text.replaceAll("\n", "\n  \n")],
])("a ledger saved with %s keeps its total", async (_kind, resave) => {
  const path = await ledgerWith(0.25, 0.5);
  writeFileSync(path, resave(readFileSync(path, "utf8")));
  expect((await chargeLedger(path, charge(0.125))).spent.epsilon).toBe(0.875);
});

test("a later version, another kind of file and a folder are refused by name", async () => {
  const path = await ledgerWith(0.25);
  writeFileSync(path, readFileSync(path, "utf8").replace('"version":1', '"version":3'));
  await expect(readLedger(path)).rejects.toThrow(/version 3/);
  const other = newPath();
  appendFileSync(other, "age\n1\n");
  await expect(chargeLedger(other, charge(1), ONE)).rejects.toThrow(/not a Hushstat ledger/);
  await expect(readLedger(tmpdir())).rejects.toThrow(/not a file/);
  await expect(createLedger(join(newPath(), "deeper"), ONE)).rejects.toThrow(/folder does not exist/);
});

test("a ledger of version 1 opens whole, and takes further charges", async () => {
  const path = newPath();
  writeFileSync(path, readFileSync(new URL("fixtures/ledger-v1.jsonl", import.meta.url)));
  const pins = { neighbours: "replace-one", unit: "person", public: ["arm"] };
  const party = { ...pins, public: [], label: "party", delta: 0 };
  expect(await readLedger(path)).toEqual({
    limit: { epsilon: 3, delta: 1e-5 },
    spent: { epsilon: 1.25, delta: 1e-6 },
    left: { epsilon: 1.75, delta: 9e-6 },
    pins,
    charges: [
      {
        ...pins,
        time: "2026-12-21T18:30:04.274Z",
        epsilon: 0.5,
        delta: 1e-6,
        label: "plän.yaml",
        analyses: ["mean age", "visits"],
      },
      { ...party, time: "2026-12-21T18:30:04.278Z", epsilon: 0.5, runId: "trial/1", convertedFrom: "add-remove" },
      { ...party, time: "2026-12-21T18:30:04.285Z", epsilon: 0.25, runId: "trial/2" },
    ],
    voided: 2,
  });
  expect((await chargeLedger(path, charge(1, { unit: "person" }))).left.epsilon).toBe(0.75);
});
