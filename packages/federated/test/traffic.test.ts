import { plugin } from "@hushstat/federated";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { everyProtocol } from "../bench/traffic.js";

test("the guide's table has the messages and bytes of every protocol", async () => {
  const guide = readFileSync(new URL("../../../docs/federated.md", import.meta.url), "utf8").replace(/ +/g, " ");
  const counted = ["infembler-site-release"];
  for await (const { id, rounds, messages, bytes } of everyProtocol()) {
    expect(guide).toContain(`| \`${id}\` | ${rounds} | ${messages} | ${bytes} |`);
    counted.push(id);
  }
  expect(counted.sort()).toEqual(plugin.methods.map(({ id }) => id).sort());
});
