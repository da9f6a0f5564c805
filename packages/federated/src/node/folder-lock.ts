// The kernel holds the lock and drops it when its process dies, so none can go stale. It gives the clear refusal; where
// it does not reach, as between containers, the journal still lets only one process send each step.
import { InputError } from "@hushstat/core";
import { createHmac } from "node:crypto";
import { constants, open } from "node:fs/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { codeOf, onDisk } from "./secret-files.js";

/** The flag with which macOS and the BSDs lock a file as they open it. */
const O_EXLOCK = 0x20;

type Unlock = () => Promise<void>;

/** Claims a name that only one process can hold: an abstract socket or a named pipe. It talks to nobody. */
function holdName(name: string): Promise<Unlock> {
  const server = createServer((socket) => socket.destroy()).unref();
  const unlock = (): Promise<void> => new Promise((closed) => server.close(() => closed()));
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen({ path: name, exclusive: true }, () => resolve(unlock));
  });
}

async function hold(folder: string, secret: Uint8Array): Promise<Unlock> {
  // It follows from the key alone, so a copy of the folder shares it, and another user cannot work it out in advance.
  const digest = createHmac("sha256", secret).update("lock");
  const name = `hushstat-${digest.digest("hex")}`;
  if (process.platform === "linux") return holdName(`\0${name}`);
  if (process.platform === "win32") return holdName(`\\\\.\\pipe\\${name}`);
  const file = await open(join(folder, "lock"), constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK, 0o600);
  return () => file.close();
}

/** Keeps other processes out of a party's folder, until the function that it gives is called. */
export function lockFolder(folder: string, secret: Uint8Array): Promise<Unlock> {
  return onDisk(folder, () =>
    hold(folder, secret).catch((error) => {
      if (!["EADDRINUSE", "EAGAIN"].includes(codeOf(error))) throw error;
      throw new InputError("folder", `another process is using ${folder}, or a copy of it. Wait for it, or stop it.`);
    }),
  );
}
