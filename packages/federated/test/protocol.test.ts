import { createContext, insecureSeededRandom } from "@hushstat/core";
import { inProcess, runProtocol } from "@hushstat/federated";
import { expectLaw } from "#support";
import { expect, test } from "vitest";
import { splitter } from "../src/parties/split.js";

const context = createContext(insecureSeededRandom(1));
const data = new Map([
  ["a", 1],
  ["b", 2],
]);
const gather = (slot = {}, payloadOf = (value) => Float64Array.of(value)) => ({
  nodes: ["a", "b", "hub"],
  rounds: 2,
  phases: ["up"],
  slots: () => ["b", "a"].map((from) => ({ from, to: "hub", kind: "value", length: 1, limit: 9, ...slot })),
  cost: () => null,
  createNode: (id, value) => ({
    step: () => (value ? [{ to: "hub", kind: "value", payload: payloadOf(value) }] : []),
    finish: (inbox) => inbox.map(({ payload }) => payload[0]),
  }),
});

test("bad messages are rejected and change nothing, and the inbox is in sender order", async () => {
  const faults = [
    ["stale", { round: -1 }],
    ["early", { round: 5 }],
    ["malformed", { phase: "0" }],
    ["unknown-sender", { from: "c" }],
    ["no-slot", { kind: "other" }],
    ["no-slot", { to: "c" }],
    ["wrong-type", { payload: Uint8Array.of(1) }],
    ["wrong-length", { payload: new Float64Array(2) }],
    ["not-finite", { payload: Float64Array.of(NaN) }],
    ["too-large", { payload: Float64Array.of(-10) }],
  ];
  const transport = {
    exchange([first, second], mailbox) {
      for (const [reason, change] of faults) expect(mailbox.offer({ ...first, ...change })).toBe(reason);
      expect([mailbox.offer(second), mailbox.offer(first), mailbox.full]).toEqual([undefined, undefined, true]);
      expect(mailbox.offer({ ...first, payload: Float64Array.of(7) })).toBe("duplicate");
    },
  };
  expect((await runProtocol(gather(), { data, context, transport })).get("hub")).toEqual([1, 2]);
});

test("a missing party is named, unless its slot is optional", async () => {
  const run = { data, context, transport: inProcess(({ from, round }) => from === "b" && round === 1) };
  await expect(runProtocol(gather(), run)).rejects.toThrow(/from b in phase "up" of round 2/);
  expect((await runProtocol(gather({ optional: true }), run)).get("hub")).toEqual([1]);
});

test("bytes may be shorter than their slot, and nothing longer leaves a node", async () => {
  const bytes = (length) => gather({ bytes: true, length }, (value) => new Uint8Array(value).fill(value));
  expect((await runProtocol(bytes(2), { data, context })).get("hub")).toEqual([1, 2]);
  await expect(runProtocol(bytes(1), { data, context })).rejects.toThrow(/b may not send.*wrong-length/);
});

test("rows are dealt by position, by group, or at random with an added row moving no other", () => {
  const deal = (options, rows, group) =>
    splitter({ parties: 2, neighbours: "replace-one", ...options })
      .deal(rows, group, insecureSeededRandom(1))
      .map((own) => [...own]);
  expect(deal({}, 5)).toEqual([
    [0, 1, 2],
    [3, 4],
  ]);
  expect(deal({ parties: ["x", "y"], split: "group" }, 4, ["y", "x", "z", "y"])).toEqual([[1], [0, 3]]);
  const [fewer, more] = [999, 1000].map((rows) => deal({ neighbours: "add-remove" }, rows));
  expect(more.map((own) => own.filter((row) => row < 999))).toEqual(fewer);
  expectLaw(
    more.flatMap((own, party) => own.map(() => party)),
    [0.5, 0.5],
  );
  expect(() => deal({ neighbours: "add-remove", split: "position" }, 2)).toThrow(/needs replace-one/);
});
