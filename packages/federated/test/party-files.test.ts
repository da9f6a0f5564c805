// The fixtures' key was made for these tests, and protects nothing.
import { parseRoster, partyKey } from "@hushstat/federated/node";
import { bytesToHex } from "@noble/hashes/utils.js";
import { chmodSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { agreementOf, Endpoint } from "../src/network/endpoint.js";
import { parseFrame, payloadFromBytes } from "../src/network/frame.js";
import { publicKeyBytes, publicKeyText } from "../src/network/roster.js";
import { fingerprint } from "../src/node/fingerprint.js";
import { Journal } from "../src/node/journal.js";
import { readKeys } from "../src/node/party-key.js";
import { scratch } from "./network-support.js";

const KEY = "hush1f85c8daf3e1368209a61d5cdee0f6da3842e232fd99619ff2b579f3d56d6375033409837";
const SECRET = "acc4a18625c4fae3a399f0d5dc850a68580e7ff61363d9d38324d72ae87419ff";
const AGREEMENT = "100988c7819ccf76026d6aa0f894cb4ef57694eb32bf80a4018d29a2577fd62d";
const TOTAL = Float64Array.of(28.481735229492188);

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const roster = JSON.parse(readFileSync(fixture("roster-v1.json"), "utf8"));
const keyFile = readFileSync(fixture("party-key-v1.json"), "utf8");
const frame = new Uint8Array(readFileSync(fixture("frame-v1.bin")));

function folderWithKey(content = keyFile) {
  const folder = scratch();
  writeFileSync(join(folder, "key.json"), content, { mode: 0o600 });
  return folder;
}

function openJournal(name, data) {
  const folder = scratch();
  cpSync(fixture(name), folder, { recursive: true });
  for (const file of readdirSync(folder, { recursive: true })) chmodSync(join(folder, file), 0o700);
  return Journal.open(folder, "trial", { agreement: AGREEMENT, data: fingerprint(data), software: "0.0.0" });
}

test("a key, a roster and a frame of version 1 open", async () => {
  const keys = await readKeys(folderWithKey());
  expect([publicKeyText(keys.publicKey), bytesToHex(keys.secretKey)]).toEqual([KEY, SECRET]);
  const parsed = parseRoster(roster);
  expect(parsed).toMatchObject({
    version: 1,
    run: "trial",
    parties: [{ name: "a", key: KEY }, { name: "b" }, { name: "hub" }],
  });
  const agreement = agreementOf(
    parsed,
    { nodes: ["a", "b", "hub"], rounds: 1, phases: ["up", "down"] },
    { model: "relay" },
    false,
  );
  expect(bytesToHex(agreement)).toBe(AGREEMENT);

  const endpoint = new Endpoint(parsed, keys, agreement);
  const parts = parseFrame(frame);
  expect(parts).toMatchObject({
    type: "numbers",
    kind: "down",
    round: 0,
    phase: 1,
    sequence: 1,
    totalBytes: 8,
    chunkBytes: 262_144,
    index: 0,
    agreement,
  });
  expect(endpoint.topic("a", parts)).toBe("3f182da947aae086a05f718c7311e7b7.0-1");
  expect(payloadFromBytes(parts.type, endpoint.open(endpoint.nameOf(parts.sender), parts))).toEqual(TOTAL);
});

test("journals of version 1 open", async () => {
  const site = await openJournal("party-journal-v1", [1]);
  expect(site).toMatchObject({ session: "b622fa5e-4009-4a49-ae20-994a2319464b", steps: 3, ending: undefined });
  const [first, second, last] = await Promise.all([0, 1, 2].map((step) => site.step(step)));
  expect(Buffer.from(first.seed).toString("base64")).toBe("+/hyIlLFl/S4NrNwdGt2gUMMS9jx/Nd/W09ASsPc59E=");
  expect(first).toMatchObject({
    outbox: "76ed5505a0520131346d88bc769863d880d38426b9fc44f1c0871c35e8c48955",
    parcels: [{ topic: "8940fcd783f7e100714c84abe2766e2a.0-0" }],
  });
  expect([second.parcels, last.inbox]).toEqual([[], [{ from: "hub", kind: "down", payload: TOTAL }]]);

  expect(() => site.requireOriginal()).toThrow(/was copied or restored/);

  const hub = await openJournal("party-journal-ended-v1", undefined);
  expect(hub).toMatchObject({ steps: 2, ending: {} });
  expect((await hub.step(1)).parcels[0].frame).toEqual(frame);
});

test("a key is made once, even by two callers at a time", async () => {
  const folder = join(scratch(), "new", "party");
  const [first, second] = await Promise.all([partyKey(folder), partyKey(folder)]);
  expect([second, await partyKey(folder), readdirSync(folder)]).toEqual([first, first, ["key.json"]]);
  expect(await partyKey(scratch())).not.toBe(first);
});

test("a key file survives an editor", async () => {
  for (const content of [`\uFEFF${keyFile.replaceAll("\n", "\r\n")}`, Buffer.from(`\uFEFF${keyFile}`, "utf16le")]) {
    expect(await partyKey(folderWithKey(content))).toBe(KEY);
  }
});

test("a damaged, newer or exposed key is refused, and never shown or replaced", async () => {
  for (const [content, refusal] of [
    ["", /is damaged/],
    [keyFile.replace('"acc4', "acc4"), /is damaged/],
    [keyFile.replace("a186", "a187"), /is damaged/],
    [keyFile.replace('"version": 1', '"version": 2'), /has version 2/],
  ]) {
    const folder = folderWithKey(content);
    const { message } = await partyKey(folder).catch((error) => error);
    expect(message).toMatch(refusal);
    expect(message).not.toContain("acc4a");
    expect(readFileSync(join(folder, "key.json"), "utf8")).toBe(content);
  }
  const folder = folderWithKey();
  await expect(partyKey(join(folder, "key.json"))).rejects.toThrow(/a file stands where a folder should/);
  chmodSync(join(folder, "key.json"), 0o640);
  await expect(partyKey(folder)).rejects.toThrow(/others have access to it. Run: chmod 600/);
  await expect(partyKey("")).rejects.toThrow(/folder: is required/);
});

test("a folder that others can write to gets no key, and its key is not used", async () => {
  for (const [folder, files] of [
    [scratch(), []],
    [folderWithKey(), ["key.json"]],
  ]) {
    chmodSync(folder, 0o777);
    await expect(partyKey(folder)).rejects.toThrow(/others can change.*chmod 700/);
    expect(readdirSync(folder)).toEqual(files);
  }
});

const withFirst = (change) => ({ ...roster, parties: roster.parties.with(0, { ...roster.parties[0], ...change }) });
const twin = publicKeyBytes(roster.parties[1].key).map((byte, at) => (at === 31 ? byte | 0x80 : byte));

test("a roster forgives case and spaces in a key", () => {
  expect(parseRoster(withFirst({ name: " a ", key: ` ${KEY.slice(0, 40)}\n${KEY.slice(40).toUpperCase()}` }))).toEqual(
    roster,
  );
});

test.each([
  [{ ...roster, version: 2, later: true }, /^roster.version: must be 1/],
  [{ ...roster, run: "../elsewhere" }, /^roster.run: must be up to 64/],
  [{ ...roster, run: null }, /^roster.run: is required/],
  [{ ...roster, run: 2027 }, /^roster.run: must be text/],
  [{ ...roster, partys: [] }, /^roster.partys: unknown key.*parties/],
  [{ ...roster, parties: roster.parties.slice(2) }, /at least two/],
  [withFirst({ key: KEY.replace("f85c", "f85d") }), /^roster.parties\[0\].key: fails its check/],
  [withFirst({ key: publicKeyText(twin) }), /fails its check/],
  [withFirst({ key: SECRET }), /^roster.parties\[0\].key: must be a public key[^]*for it\.$/],
  [withFirst({ key: roster.parties[1].key }), /^roster.parties\[1\].key: is also that of "a"/],
  [withFirst({ name: "b" }), /^roster.parties\[1\].name: is also/],
  [withFirst({ rows: 1.5 }), /rows: must be a whole number/],
])("bad roster %# is refused", (document, refusal) => {
  expect(() => parseRoster(document)).toThrow(refusal);
});
