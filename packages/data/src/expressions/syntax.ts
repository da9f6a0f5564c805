// From text to a syntax tree. The parser misreads a few of PostgreSQL's spellings, so those are rewritten first, and the
// tree is then given the places and the numbers of the original text.
import { parse, type Expr, type ExprBinary, type PGNode, type Statement } from "pgsql-ast-parser";
import { Misuse } from "./values.js";

const MOST_CHARACTERS = 10_000;
const MOST_BRACKETS = 50;

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>--[^\n]*|/\*[^]*?\*/)`,
    String.raw`(?<interval>interval\s*'[^']*'\s*(?:year|month|day|hour|minute|second)s?\b)`,
    String.raw`'[^']*'|"[^"]*"|[a-z_$][\w$]*`,
    String.raw`(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)`,
    String.raw`\S`,
  ].join("|"),
  "gi",
);

const AFTER_TABLE = /^([,;)]|where|group|having|order|limit|offset|on|using|join|inner|left|right|full|cross)$/i;

/** The text that the parser sees. */
interface Rewritten {
  readonly text: string;
  /** For each of its characters, the place in the original. */
  readonly places: readonly number[];
  /** The numbers that stand as 0 in it, as they were written, by their place in the original. */
  readonly numbers: ReadonlyMap<number, string>;
}

const misuse = (message: string, place?: number): Misuse => Object.assign(new Misuse(message), { place });
const beyondLimits = (): Misuse =>
  misuse(`it is beyond the limit of ${MOST_CHARACTERS} characters and ${MOST_BRACKETS} levels of brackets. Split it.`);

function rewritten(original: string): Rewritten {
  if (original.length > MOST_CHARACTERS) throw beyondLimits();
  const tokens = [...original.matchAll(TOKEN)].filter(({ groups }) => !groups?.comment);
  const [pieces, places, numbers] = [[] as string[], [] as number[], new Map<number, string>()];
  /** For each open bracket, its place among the tokens. */
  const brackets: number[] = [];
  const isAt = (at: number, words: RegExp): boolean => words.test(tokens[at]?.[0] ?? ";");
  tokens.forEach(({ 0: token, index, groups = {} }, at) => {
    let piece = token;
    // The parser takes 1e9 for "1 AS e9", and INTERVAL '1' DAY for "INTERVAL '1' AS day".
    if (groups.number && !(/^\d+$/.test(token) && Number.isSafeInteger(Number(token)))) {
      numbers.set(index, token);
      piece = "0";
    }
    if (groups.interval) piece = token.replace(/'\s*(\w+)$/, " $1'");
    if (token === "(" && brackets.push(at) > MOST_BRACKETS) throw beyondLimits();
    // It cannot tell whether a comma is inside a bracketed SELECT or after it, unless a clause follows. This one is ignored.
    const opening = token === ")" ? brackets.pop() : undefined;
    if (opening !== undefined && isAt(opening + 1, /^select$/i)) {
      // It also demands an alias of a subquery in FROM.
      const isNameless = isAt(opening - 1, /^(from|join)$/i) && isAt(at + 1, AFTER_TABLE);
      piece = ` for update)${isNameless ? ` "subquery ${opening}" ` : ""}`;
    }
    // A space keeps the minus of a-2 from being read as a sign, and takes the place of a comment.
    const isJoined = tokens[at + 1]?.index === index + token.length && token !== "-";
    pieces.push(isJoined ? piece : `${piece} `);
    for (let count = pieces[at].length; count > 0; count--) places.push(index);
  });
  return { text: pieces.join(""), places, numbers };
}

const COMPARISONS = ["=", "!=", "<", "<=", ">", ">="];

/** The parser reads `a = b IS NULL` as `a = (b IS NULL)`, and PostgreSQL as `(a = b) IS NULL`. */
function regrouped(node: ExprBinary, text: string): Expr {
  const { right } = node;
  if (!COMPARISONS.includes(node.op) || right.type !== "unary" || !right.op.startsWith("IS")) return node;
  const upToTest = text.slice(node.left._location?.end, right._location?.end).replace(/^[\s)]*/, "");
  const isBracketed = upToTest.replace(/'[^']*'|[^(]/g, "").length > upToTest.replace(/'[^']*'|[^)]/g, "").length;
  return isBracketed ? node : { ...right, operand: { ...node, right: right.operand }, _location: node._location };
}

/** A copy of the tree that speaks of the original text. Only the start of each node's location is kept. */
function restored(given: unknown, source: Rewritten): unknown {
  if (Array.isArray(given)) return given.map((entry) => restored(entry, source));
  if (typeof given !== "object" || given === null) return given;
  const isBinary = (given as Expr).type === "binary";
  const { _location, ...fields } = isBinary ? regrouped(given as ExprBinary, source.text) : (given as PGNode);
  const node = Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, restored(value, source)]));
  if (!_location) return node;
  const start = source.places[_location.start];
  const written = node.type === "integer" ? source.numbers.get(start) : undefined;
  // A long whole number stays text, so that it keeps every digit where it is compared with an id.
  const number =
    written &&
    (/^\d+$/.test(written) ? { type: "string", value: written } : { type: "numeric", value: Number(written) });
  return { ...node, ...number, _location: { start, end: start } };
}

function parsed(original: string, entry?: "expr"): unknown {
  const source = rewritten(original);
  let tree: unknown;
  try {
    tree = (parse as (sql: string, options: object) => unknown)(source.text, { entry, locationTracking: true });
  } catch (error) {
    // A quoted text may hold line ends, so the line counts too.
    const [, line, column] = /line (\d+) col (\d+)/.exec(String(error)) ?? [];
    const before = source.text.split("\n").slice(0, Number(line) - 1);
    const place = source.places[before.reduce((sum, { length }) => sum + length + 1, Number(column) - 1)];
    throw misuse(
      `it cannot be read${place === undefined ? " at its end" : ""}. Write it as in PostgreSQL, with 'text' in single quotes and an odd "name" in double ones.`,
      place,
    );
  }
  return restored(tree, source);
}

/** The syntax tree of one expression. Like {@link statementsIn}, it throws a `Misuse` for text that cannot be read. */
export const expressionIn = (text: string): Expr => (parsed(text, "expr") as Expr[])[0];

export const statementsIn = (text: string): Statement[] => parsed(text) as Statement[];

/** A refusal's message, after its place in the text. */
export function placed({ message, place }: Misuse, text: string): string {
  if (place === undefined) return message;
  const lines = text.slice(0, place).split("\n");
  return `at ${lines.length > 1 ? `line ${lines.length}, ` : ""}character ${lines[lines.length - 1].length + 1}, ${message}`;
}
