// TLS as PostgreSQL's own client understands `sslmode`. The driver takes every mode but `disable` for `verify-full`.
import { InputError } from "@hushstat/core";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { checkServerIdentity, type ConnectionOptions } from "node:tls";
import { codeOf } from "../failures.js";

/** A way to connect: with these TLS options, or without TLS. */
export type Transport = ConnectionOptions | false;

export const TLS_PARAMETERS = ["sslmode", "sslrootcert", "sslcert", "sslkey"] as const;

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
/** The server's rules take this user only with TLS, or only without. */
const NO_RULE_FOR_LOGIN = "28000";

const lacksTls = (error: unknown): boolean => !codeOf(error) && /does not support SSL/.test(String(error));
const isHandshakeFailure = (error: unknown): boolean => /CERT|_SIGNATURE$|^ERR_O?SSL|_CA$/.test(codeOf(error) ?? "");

/** Our words for a failure of TLS, if it is one. */
export function explainTls(error: unknown): string | undefined {
  const code = codeOf(error);
  if (lacksTls(error)) return "PostgreSQL has no TLS, which sslmode asks for. Turn it on, or use sslmode=prefer.";
  if (code === NO_RULE_FOR_LOGIN && /pg_hba\.conf|certificate/.test(String(error)))
    return "PostgreSQL refused the login by its rules (pg_hba.conf). Check the user, sslmode, and sslcert if it wants one.";
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID")
    return "PostgreSQL's certificate is for another host. Use the name that it holds, or sslmode=verify-ca.";
  if (!isHandshakeFailure(error)) return undefined;
  return /^ERR_O?SSL/.test(code ?? "")
    ? `TLS with PostgreSQL failed (${code}). Check that sslcert and sslkey are a pair that it accepts, without a passphrase.`
    : `PostgreSQL's certificate is not trusted (${code}). Check that it is in date, and name its authority's file in sslrootcert.`;
}

async function readPem(parameter: string, path?: string): Promise<Buffer | undefined> {
  if (path === undefined) return undefined;
  return readFile(path).catch(() => {
    throw new InputError("data.url", `the file that ${parameter} names cannot be read. Check its path.`);
  });
}

/** The ways to connect that a URL allows, in the order in which to try them. Its TLS parameters are taken out of it. */
export async function takeTransports(url: URL): Promise<Transport[]> {
  const [given, root, certificate, key] = TLS_PARAMETERS.map((name) => {
    const value = url.searchParams.get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
    url.searchParams.delete(name);
    return value;
  });
  // Whoever names a certificate and no mode must not end up without TLS. The driver's own `no-verify` is `require`.
  const mode = given === "no-verify" ? "require" : (given ?? ((root ?? certificate) ? "verify-full" : "prefer"));
  if (!MODES.includes(mode)) throw new InputError("data.url", `sslmode must be one of ${MODES.join(", ")}.`);
  if (mode === "disable") return [false];

  const usualRoot = join(homedir(), ".postgresql", "root.crt");
  const rootPath = root === "system" ? undefined : (root ?? (existsSync(usualRoot) ? usualRoot : undefined));
  const ca = given === "no-verify" ? undefined : await readPem("sslrootcert", rootPath);
  // Anyone can have a certificate from a public authority, so with those only the host's name proves anything.
  const trustsPublic = root === "system" || (!ca && mode.startsWith("verify"));
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const tls: ConnectionOptions = {
    ca,
    cert: await readPem("sslcert", certificate),
    key: await readPem("sslkey", key),
    rejectUnauthorized: ca !== undefined || trustsPublic,
    checkServerIdentity: (_name, shown) =>
      mode === "verify-full" || trustsPublic ? checkServerIdentity(host, shown) : undefined,
  };
  if (trustsPublic) return [tls];
  return mode === "allow" ? [false, tls] : mode === "prefer" ? [tls, false] : [tls];
}

/** Connects in the first way that the server takes. A failure that the other way would not mend is final. */
export async function connectByAny<Client>(
  [first, second]: readonly Transport[],
  connect: (transport: Transport) => Promise<Client>,
): Promise<Client> {
  try {
    return await connect(first);
  } catch (error) {
    const mayDiffer = lacksTls(error) || isHandshakeFailure(error) || codeOf(error) === NO_RULE_FOR_LOGIN;
    if (second === undefined || !mayDiffer) throw error;
    // Where TLS was tried only as a last resort, its lack is not the cause.
    return connect(second).catch((later) => Promise.reject(lacksTls(later) ? error : later));
  }
}
