import { bytesToHex, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { repeat } from "#support";
import { expect, test } from "vitest";
import { Assembler } from "../src/network/assembler.js";
import { agreementOf, Endpoint } from "../src/network/endpoint.js";
import { FRAME_OVERHEAD, parseFrame } from "../src/network/frame.js";
import { keyPair, setupReceiver, setupSender } from "../src/network/hpke.js";
import { publicKeyText } from "../src/network/roster.js";
import { openMailbox } from "../src/protocol/mailbox.js";

test("HPKE gives the values of RFC 9180, appendix A.2.3", () => {
  const [ephemeral, receiver, sender] = [
    "c94619e1af28971c8fa7957192b7e62a71ca2dcdde0a7cc4a8a9e741d600ab13",
    "3ca22a6d1cda1bb9480949ec5329d3bf0b080ca4c45879c95eddb55c70b80b82",
    "2def0cb58ffcf83d1062dd085c8aceca7f4c0c3fd05912d847b61f3e54121f05",
  ].map((secret) => keyPair(hexToBytes(secret)));
  const [info, plaintext] = ["Ode on a Grecian Urn", "Beauty is truth, truth beauty"].map(utf8ToBytes);
  const context = setupSender(sender, receiver.publicKey, info, ephemeral);
  expect(bytesToHex(context.enc)).toBe("f7674cc8cd7baa5872d1f33dbaffe3314239f6197ddf5ded1746760bfc847e0e");
  const sealed = repeat(257, (count) => bytesToHex(context.seal(utf8ToBytes(`Count-${count}`), plaintext)));
  const open = setupReceiver(receiver, sender.publicKey, context.enc, info);
  for (const [count, ciphertext] of [
    [256, "3be14e8b3bbd1028cf2b7d0a691dbbeff71321e7dec92d3c2cfb30a0994ab246af76168480285a60037b4ba13a"],
    [0, "ab1a13c9d4f01a87ec3440dbd756e2677bd2ecf9df0ce7ed73869b98e00c09be111cb9fdf077347aeb88e61bdf"],
    [1, "3265c7807ffff7fdace21659a2c6ccffee52a26d270c76468ed74202a65478bfaedfff9c2b7634e24f10b71016"],
    [255, "652e597ba20f3d9241cda61f33937298b1169e6adf72974bbe454297502eb4be132e1c5064702fc165c2ddbde8"],
  ]) {
    expect(sealed[count]).toBe(ciphertext);
    expect(open(count, utf8ToBytes(`Count-${count}`), hexToBytes(ciphertext))).toEqual(plaintext);
  }
});

const keys = { a: keyPair(), b: keyPair(), c: keyPair() };
const parties = Object.entries(keys).map(([name, { publicKey }]) => ({ name, key: publicKeyText(publicKey) }));
const shape = { nodes: ["a", "b", "c"], rounds: 3, phases: ["one", "two"] };
function endpoint(name, { run = "trial", settings = { epsilon: 1 }, seeded = false, own = keys[name] } = {}) {
  const roster = { version: 1, run, parties };
  return new Endpoint(roster, own, agreementOf(roster, shape, settings, seeded));
}
function receiver(slot = {}) {
  const slots = ["a", "c"].map((from) => ({ from, to: "b", kind: "value", length: 2, limit: 1e3, ...slot }));
  const { mailbox } = openMailbox({ round: 1, phase: 1 }, slots, new Map(shape.nodes.map((id, at) => [id, at])));
  return new Assembler(endpoint("b"), mailbox);
}
const message = { round: 1, phase: 1, from: "a", to: "b", kind: "value", payload: Float64Array.of(1.5, -0) };
const framesOf = (change = {}, sender = endpoint("a")) =>
  sender.seal({ ...message, ...change }, 256).map(({ frame }) => frame);

test("a frame for another run, setting, phase, receiver or slot is rejected and changes nothing", () => {
  const assembler = receiver();
  const stranger = keyPair();
  const outsider = new Endpoint(
    { run: "trial", parties: [...parties, { name: "d", key: publicKeyText(stranger.publicKey) }] },
    stranger,
    new Uint8Array(32),
  );
  for (const [reason, [frame]] of [
    ["other-settings", framesOf({}, endpoint("a", { run: "other" }))],
    ["other-settings", framesOf({}, endpoint("a", { settings: { epsilon: 100 } }))],
    ["other-settings", framesOf({}, endpoint("a", { seeded: true }))],
    ["unknown-sender", framesOf({}, outsider)],
    ["forged", framesOf({}, endpoint("a", { own: { ...keys.c, publicKey: keys.a.publicKey } }))],
    ["forged", framesOf({ to: "c" })],
    ["stale", framesOf({ phase: 0 })],
    ["early", framesOf({ round: 2, phase: 0 })],
    ["no-slot", framesOf({ kind: "other" })],
    ["wrong-type", framesOf({ payload: new Uint8Array(16) })],
    ["wrong-length", framesOf({ payload: new Float64Array(1) })],
    ["wrong-length", framesOf({ payload: new Float64Array(1000) })],
    ["not-finite", framesOf({ payload: Float64Array.of(0, NaN) })],
    ["too-large", framesOf({ payload: Float64Array.of(0, 1e4) })],
  ]) {
    expect(assembler.take(frame)).toBe(reason);
  }
  expect(assembler.accepted).toEqual([]);
  const [frame] = framesOf({}, endpoint("a", { settings: { epsilon: 1, unset: undefined } }));
  expect([frame, frame, ...framesOf({ payload: Float64Array.of(7, 7) })].map((each) => assembler.take(each))).toEqual([
    undefined,
    "duplicate",
    "duplicate",
  ]);
  expect(assembler.accepted).toEqual([message]);
});

test("a frame with any byte changed, cut or added is rejected", () => {
  const assembler = receiver();
  const [frame] = framesOf();
  for (let at = 0; at < frame.length; at++) {
    expect(assembler.take(frame.with(at, frame[at] ^ 1)), `byte ${at}`).toBeDefined();
    expect(assembler.take(frame.subarray(0, at))).toBe("malformed");
  }
  expect(assembler.take(Uint8Array.of(...frame, 0))).toBe("malformed");
  expect([assembler.take(frame), assembler.accepted]).toEqual([undefined, [message]]);
});

test("chunks join in any order, and never with those of another message", () => {
  const assembler = receiver({ bytes: true, length: 1000 });
  const sender = endpoint("a");
  const payload = new Uint8Array(700).map((_, at) => at);
  const [first, second, third] = framesOf({ payload }, sender);
  const other = framesOf({ payload: new Uint8Array(700) }, sender);
  expect(first.length).toBeLessThanOrEqual(256 + FRAME_OVERHEAD);
  const verdicts = [third, third, other[0], other[1], first].map((frame) => assembler.take(frame));
  expect([verdicts, assembler.accepted]).toEqual([
    [undefined, "duplicate", "other-message", "other-message", undefined],
    [],
  ]);
  assembler.take(second);
  assembler.take(framesOf({ payload: new Uint8Array() }, endpoint("c"))[0]);
  expect(assembler.accepted.map((accepted) => accepted.payload)).toEqual([payload, new Uint8Array()]);
});

test("no key and nonce serve twice, within a process or after a restart with the same run", () => {
  const used = [endpoint("a"), endpoint("a")].flatMap((sender) =>
    ["b", "b", "c"].flatMap((to) => framesOf({ to, payload: new Uint8Array(600) }, sender)).map(parseFrame),
  );
  expect(new Set(used.map(({ enc, sequence }) => `${bytesToHex(enc)} ${sequence}`)).size).toBe(18);
  expect(new Set(used.map(({ ciphertext }) => bytesToHex(ciphertext.subarray(0, 16)))).size).toBe(18);
});

test("a key of low order is refused", () => {
  const weak = [parties[0], { name: "b", key: publicKeyText(new Uint8Array(32).with(0, 1)) }];
  const sender = new Endpoint({ run: "trial", parties: weak }, keys.a, new Uint8Array(32));
  expect(() => sender.link("b")).toThrow(/key of "b" would keep nothing secret/);
});
