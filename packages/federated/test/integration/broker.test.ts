import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { natsBroker } from "../../src/node.js";
import { scratch } from "../network-support.js";
import { clientOf, startNats, startNode } from "./support.js";

const CONNECT = `
  const { natsBroker } = await import(${JSON.stringify(resolve("packages/federated/dist/node.js"))});
  await (await natsBroker(process.argv[1]).connect({ timeout: 5 })).close();`;

test.each([
  ["IP:127.0.0.1", 0],
  ["DNS:localhost", 1],
])("at tls://127.0.0.1, a certificate for %s ends with the code %d", async (name, code) => {
  const [key, certificate] = ["key.pem", "certificate.pem"].map((file) => join(scratch(), file));
  const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=broker -addext subjectAltName=${name}`;
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "ignore" });
  const { url } = await startNats(1, ["--tls", "--tlscert", certificate, "--tlskey", key]);
  // Node reads this only as it starts.
  process.env.NODE_EXTRA_CA_CERTS = certificate;
  const { ended } = startNode(".", "--input-type=module", "-e", CONNECT, url.replace("nats:", "tls:"));
  delete process.env.NODE_EXTRA_CA_CERTS;
  expect(await ended).toMatchObject({ code, error: code ? expect.stringContaining("does not match") : "" });
});

test("a lone leaf node is no cluster", async () => {
  const [hub, leaf] = ["hub.conf", "leaf.conf"].map((file) => join(scratch(), file));
  writeFileSync(hub, 'leafnodes { listen: "127.0.0.1:-1" }\njetstream { domain: hub }');
  const [{ output }] = (await startNats(1, ["-c", hub])).servers;
  const [, address] = /leafnode connections on (\S+)/.exec(output.error);
  writeFileSync(leaf, `leafnodes { remotes: [{ url: "nats://${address}" }] }`);
  const { url } = await startNats(1, ["-c", leaf, "-n", "leaf"]);
  expect((await clientOf(url)).info.cluster).toBeTruthy();
  const line = await natsBroker(url).connect({ timeout: 5 });
  await line.publish("topic", Uint8Array.of(7));
  expect([...(await line.next("topic", 0)).frame]).toEqual([7]);
  await line.close();
});
