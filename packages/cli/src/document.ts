import { InputError } from "@hushstat/core";
import { readText } from "@hushstat/io/node";
import type * as Yaml from "yaml";

const MOST_NESTING = 64;
/** Aliases of aliases can make a short file stand for more values than memory holds. */
const MOST_ALIASED_VALUES = 1_000_000;

function isTooDeep(value: unknown, room: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return room === 0 || Object.values(value).some((inner) => isTooDeep(inner, room - 1));
}

/** How many values a document has when each alias is written out. */
function expandedSize({ isAlias, isCollection, isNode, isPair }: typeof Yaml, root: unknown): number {
  const anchored = new Map<string, number>();
  const sizeOf = (node: unknown): number => {
    if (isAlias(node)) return anchored.get(node.source) ?? 1;
    if (isPair(node)) return sizeOf(node.key) + sizeOf(node.value);
    const anchor = isNode(node) ? node.anchor : undefined;
    const size = isCollection(node) ? node.items.reduce((sum: number, item) => sum + sizeOf(item), 1) : 1;
    if (anchor) anchored.set(anchor, size);
    return size;
  };
  return sizeOf(root);
}

/** Mistakes that the parser would take for YAML, or explain badly. */
function hintFor(text: string): string {
  if (/^\s*```/.test(text)) return " Remove the code fence around it.";
  if (/^\s*\/[/*]/m.test(text)) return " Comments start with #.";
  if (/:\u00A0|^ *\u00A0/m.test(text)) return " Replace its no-break spaces with plain ones.";
  return /[“”]/.test(text) ? " Use straight quotes." : "";
}

/** The parser's own search for repeated keys is quadratic, which a plan of many columns cannot afford. */
function parseYaml(yaml: typeof Yaml, text: string): unknown {
  const { LineCounter, isScalar, parseDocument, visit } = yaml;
  const lineCounter = new LineCounter();
  const parsed = parseDocument(text, { logLevel: "error", merge: true, uniqueKeys: false, lineCounter });
  if (parsed.errors.length > 0) throw parsed.errors[0];
  visit(parsed, {
    Map(_, { items }) {
      const seen = new Set<string>();
      for (const { key } of items) {
        if (!isScalar(key) || typeof key.value === "symbol") continue;
        const name = String(key.value);
        if (seen.has(name)) {
          throw new Error(`the key "${name}" is repeated at line ${lineCounter.linePos(key.range?.[0] ?? 0).line}`);
        }
        seen.add(name);
      }
    },
  });
  // The parser's own guard counts the uses of an anchor, and so takes a long, ordinary plan for an attack.
  if (expandedSize(yaml, parsed.contents) > MOST_ALIASED_VALUES + text.length)
    throw new Error(`its aliases stand for more than ${MOST_ALIASED_VALUES} values`);
  return parsed.toJS({ maxAliasCount: -1 });
}

/** The value of JSON in which no key repeats, which spares loading the YAML parser; or else nothing. */
function parsePlainJson(text: string): unknown {
  const keysIn = (json: string): number =>
    [...json.matchAll(/"(?:[^"\\]|\\.)*"(\s*:)?/g)].filter(([, colon]) => colon).length;
  try {
    const value: unknown = JSON.parse(text);
    return keysIn(text) === keysIn(JSON.stringify(value)) ? value : undefined;
  } catch {
    return undefined;
  }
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
  let document: unknown;
  try {
    document = parsePlainJson(text) ?? parseYaml(await import("yaml"), text);
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0].replace(/:$|; please use .*\(\)/g, "");
    if (cause.startsWith("Maximum call stack")) throw tooDeep;
    throw new InputError(key, `${path} is not valid JSON or YAML: ${cause}.${hintFor(text)}`);
  }
  if (typeof document !== "object" || document === null || Array.isArray(document)) {
    throw new InputError(key, `${path} must hold one object, in JSON or YAML.${hintFor(text)}`);
  }
  if (isTooDeep(document, MOST_NESTING)) throw tooDeep;
  return document;
}
