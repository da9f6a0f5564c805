import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cellsOf, EXPECTED, read } from "./sample.js";

const polars = readFileSync("packages/io/test/samples/people-polars.arrow");

test("Polars' file, whose dictionaries follow its batches, gives the clean table", async () => {
  expect(cellsOf(await read(polars))).toEqual(EXPECTED);
});

test("a DECIMAL(38, 18) is the nearest double", async () => {
  const written = ["0.1", "349.35", "-1.000000000000000111", "12345678901234567890.5"];
  expect(cellsOf(await read(polars, {}, [{ name: "share", type: "numeric" }]))).toEqual([written.map(Number)]);
});

test("big-endian Arrow is refused by name", async () => {
  const bytes = Buffer.from(tableToIPC(tableFromArrays({ x: Int32Array.of(1, 2) }), { format: "stream" }));
  // The first message is a FlatBuffers table, whose third field is the schema. The schema's first is its byte order.
  const slotOf = (table, field) => table - bytes.readInt32LE(table) + 4 + 2 * field;
  const follow = (table, field) => {
    const at = table + bytes.readUInt16LE(slotOf(table, field));
    return at + bytes.readUInt32LE(at);
  };
  const schema = follow(8 + bytes.readUInt32LE(8), 2);
  // Big-endian is 1, and so is the length of the list of fields, so the byte order is pointed at that.
  bytes.writeUInt16LE(follow(schema, 1) - schema, slotOf(schema, 0));
  await expect(read(bytes, {}, [{ name: "x", type: "numeric" }])).rejects.toThrow(/big-endian Arrow/);
});
