import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, hushstat } from "./harness.js";

const columns = {
  age: { bounds: [20, 60] },
  pressure: { bounds: [130, 230] },
  site: { levels: ["north", "south"], public: true },
};
const analysis = { method: "infembler", x: "age", y: "pressure", group: "site" };
const plan = { columns, budget: { epsilon: 1, delta: 1e-6 }, analyses: [analysis] };

/** Joins as north. Every case is refused before it needs a broker, and nothing can listen on port 0. */
async function joinWith(changes, { rows = 2, limit = "1", data = undefined } = {}) {
  const folder = folderWith({ "plan.json": { ...plan, ...changes }, "north.csv": "age,pressure\n30,150\n40,160\n" });
  const at = (name) => join(folder, name);
  const parties = [];
  for (const name of ["north", "south", "(server)"]) {
    const { key } = JSON.parse((await hushstat("party", "key", at(name), "--json")).out);
    parties.push({ name, key, ...(name !== "(server)" && rows && { rows }) });
  }
  const roster = join(folderWith({ "roster.json": { version: 1, run: "trial", parties } }), "roster.json");
  await hushstat("ledger", at("north.ledger"), "--epsilon", limit, "--delta", "1e-6");
  const own = ["--folder", at("north"), "--data", data ?? at("north.csv"), "--ledger", at("north.ledger")];
  const outcome = await hushstat(
    "party",
    "join",
    at("plan.json"),
    "--roster",
    roster,
    ...own,
    "--broker",
    "nats://127.0.0.1:0",
  );
  expect(JSON.parse((await hushstat("ledger", at("north.ledger"), "--json")).out).charges).toEqual([]);
  return outcome;
}

test("party key prints the same public key each time", async () => {
  const folder = join(folderWith({}), "north");
  const first = await hushstat("party", "key", folder);
  expect(first).toEqual({ code: 0, out: expect.stringMatching(/^hush1[0-9a-f]{72}\n$/), error: "" });
  expect(await hushstat("party", "key", folder)).toEqual(first);
});

test("the party's own ledger limits a run, whatever budget the plan has", async () => {
  expect(await joinWith({}, { limit: "0.5" })).toMatchObject({
    code: 3,
    out: "",
    error: expect.stringContaining("over budget"),
  });
});

const open = { age: columns.age, pressure: columns.pressure };
test.each([
  [{ analyses: [analysis, analysis] }, {}, /analyses: a run between parties has one analysis/],
  [
    { analyses: [{ method: "micr-lap", x: "age", y: "age" }] },
    {},
    /cannot run across sites. Those that can include .*mean/,
  ],
  [{ unit: { column: "person" } }, {}, /unit: cannot hold between parties/],
  [{ columns: { ...columns, age: { bounds: "auto" } } }, {}, /columns.age.bounds: must be the same for all parties/],
  [{ columns: { ...columns, site: { ...columns.site, levels: ["north", "west"] } } }, {}, /group: gives the parties/],
  [{ analyses: [{ ...analysis, group: undefined, parties: 3 }] }, {}, /parties: gives the parties 3/],
  [
    { neighbours: "add-remove", columns: open, analyses: [{ ...analysis, group: undefined }] },
    {},
    /rows: is secret under add-remove/,
  ],
  [{}, { rows: 0 }, /roster.parties\[0\].rows: is required under replace-one/],
  [{}, { rows: 3 }, /roster.parties\[0\].rows: .*"north" 3 rows, and it has 2/],
  [{}, { data: "postgres://me:secret@127.0.0.1:0/db" }, /^hushstat: data: must be a file here[^@]*$/],
])("run %# is refused with nothing spent", async (changes, own, refusal) => {
  expect(await joinWith(changes, own)).toMatchObject({ code: 2, out: "", error: expect.stringMatching(refusal) });
});
