import { parseTable } from "@hushstat/io";
import { strToU8, zipSync } from "fflate";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { cellsOf, COLUMNS, csvOf, EXPECTED, read } from "./sample.js";

const csv = strToU8(csvOf());
const sample = (name) => readFileSync(`packages/io/test/samples/${name}`);
const X = [{ name: "x", type: "numeric" }];

describe("gzip", () => {
  const members = [csv.subarray(0, 50), csv.subarray(0, 0), csv.subarray(50)].map((part) => gzipSync(part));
  const whole = Buffer.concat([...members, Buffer.alloc(7)]);

  test("gives every member, wherever its chunks end", async () => {
    // The first chunk is longer than what is peeked at, so the later ones reach the inflater as they are.
    const bytes = Buffer.concat([...Array(30).fill(members[1]), whole]);
    for (let cut = 512; cut < bytes.length; cut++)
      expect(cellsOf(await parseTable([bytes.subarray(0, cut), bytes.subarray(cut)], COLUMNS))).toEqual(EXPECTED);
  });

  test("is damaged if a later member is cut or changed, or something else follows", async () => {
    const changed = Buffer.concat(members);
    changed[changed.length - 6] ^= 1;
    for (const bytes of [whole.subarray(0, -10), changed, Buffer.concat([whole, csv])])
      await expect(read(bytes)).rejects.toThrow(/gzip file is damaged/);
  });
});

describe("a zip archive", () => {
  const papers = { "README.txt": csv, "docs/": csv.subarray(0, 0), "docs/guide.pdf": csv, "__MACOSX/._a.csv": csv };

  test.each([
    ["a.csv", csv],
    ["a.csv.gz", gzipSync(csv)],
    ...["people.xlsx", "people-118.dta", "people.sav"].map((name) => [name, sample(name)]),
  ])("gives its one table, %s, whatever papers come with it", async (name, bytes) => {
    expect(cellsOf(await read(zipSync({ ...papers, [`data/${name}`]: bytes })))).toEqual(EXPECTED);
  });

  test.each([0, 6])("at level %d gives a table of many blocks, and notices a changed byte", async (level) => {
    for (const rows of [65_534, 200_000]) {
      const zip = zipSync({ "a.csv": strToU8(`x\n${"1\n".repeat(rows)}`) }, { level });
      expect((await read(zip, { format: "csv" }, X)).rowCount).toBe(rows);
      zip[100] ^= 2;
      await expect(read(zip, {}, X)).rejects.toThrow(/zip archive is damaged/);
    }
  });

  test("in the Zip64 form is read", async () => {
    expect(cellsOf(await read(sample("zip64.zip"), {}, X))).toEqual([[10, 20]]);
  });

  test("is refused with the cause, and without its entries' names", async () => {
    await expect(read(zipSync({ "ann.csv": csv, "bob.txt": csv }))).rejects.toThrow(/^(?!.*ann).*holds 2 files/);
    await expect(read(zipSync(papers))).rejects.toThrow(/holds 0 files/);
    await expect(read(zipSync({ mimetype: csv, "content.xml": csv }))).rejects.toThrow(/OpenDocument/);
    const zip = Buffer.from(zipSync({ "a.csv": csv }));
    await expect(read(zip.subarray(0, -30))).rejects.toThrow(/damaged/);
    zip[zip.indexOf("PK\x01\x02") + 8] |= 1;
    await expect(read(zip)).rejects.toThrow(/password/);
  });
});
