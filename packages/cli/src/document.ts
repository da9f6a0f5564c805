import { InputError } from "@hushstat/core";
import { readText } from "@hushstat/io/node";

const MOST_NESTING = 64;

function isTooDeep(value: unknown, room: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return room === 0 || Object.values(value).some((inner) => isTooDeep(inner, room - 1));
}

/** Mistakes that the parser would take for YAML, or explain badly. */
function hintFor(text: string): string {
  if (/^\s*```/.test(text)) return " Remove the code fence around it.";
  if (/^\s*\/[/*]/m.test(text)) return " Comments start with #.";
  return /[“”]/.test(text) ? " Use straight quotes." : "";
}

/** Reads a JSON or YAML file, or standard input for `-`. A repeated key is an error in both. */
export async function readDocument(path: string, key: string): Promise<unknown> {
  // Names and levels are compared in Unicode's composed form.
  const text = (await readText(path, key)).replace(/\r\n?/g, "\n").normalize("NFC");
  const tooDeep = new InputError(key, `${path} is nested deeper than the limit of ${MOST_NESTING}. Flatten it.`);
  // The parser takes long over a run of brackets, and may run out of stack.
  if (
    text
      .replace(/\s/g, "")
      .replaceAll("{", "[")
      .includes("[".repeat(MOST_NESTING + 1))
  )
    throw tooDeep;
  const { parse } = await import("yaml");
  let document: unknown;
  try {
    document = parse(text, { logLevel: "error", merge: true });
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0].replace(/:$/, "");
    throw new InputError(key, `${path} is not valid JSON or YAML: ${cause}.${hintFor(text)}`);
  }
  if (typeof document !== "object" || document === null || Array.isArray(document)) {
    throw new InputError(key, `${path} must hold one object, in JSON or YAML.${hintFor(text)}`);
  }
  if (isTooDeep(document, MOST_NESTING)) throw tooDeep;
  return document;
}
