import { InputError } from "@hushstat/core";
import { readText } from "@hushstat/io/node";
import { text as readStream } from "node:stream/consumers";

/** Reads a JSON or YAML file, or standard input for `-`. A repeated key is an error in both. */
export async function readDocument(path: string, key: string): Promise<unknown> {
  const text = path === "-" ? await readStream(process.stdin) : await readText(path, key);
  const { parse } = await import("yaml");
  let document: unknown;
  try {
    document = parse(text, { logLevel: "error" });
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0].replace(/:$/, "");
    throw new InputError(key, `${path} is not valid JSON or YAML: ${cause}.`);
  }
  if (typeof document !== "object" || document === null || Array.isArray(document)) {
    throw new InputError(key, `${path} must hold one object, in JSON or YAML.`);
  }
  return document;
}
