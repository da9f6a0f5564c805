// The protocol as it travels from a server to its clients, who do not trust that server.
import { InputError } from "@hushstat/core";
import { OWN_MECHANISM, type LocalTestProtocol, type LocalTestTerms } from "./protocol.js";

const MOST_CATEGORIES = 2 ** 24;

/** FNV-1a over the JSON with sorted keys. It finds accidents, not forgeries. */
function checksum(terms: object): string {
  const text = JSON.stringify(terms, (_key, value) =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([first], [second]) => (first < second ? -1 : 1)))
      : value,
  );
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** The stored form of some terms. */
export function sealProtocol(terms: LocalTestTerms): LocalTestProtocol {
  return { format: "hushstat-local-test", version: 1, id: checksum(terms), ...JSON.parse(JSON.stringify(terms)) };
}

type Rule = (value: unknown) => boolean;
type Rules = Readonly<Record<string, Rule>>;

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isPositive: Rule = (value) => isNumber(value) && value > 0;
const isText: Rule = (value) => typeof value === "string";
const isLevel: Rule = (value) => isText(value) || isNumber(value) || typeof value === "boolean";
const isCount: Rule = (value) => Number.isInteger(value) && Number(value) >= 2 && Number(value) <= MOST_CATEGORIES;
const isRange: Rule = (value) =>
  Array.isArray(value) && value.length === 2 && value.every(isNumber) && value[0] < value[1];

function optional(rule: Rule): Rule {
  return (value) => value === undefined || rule(value);
}

function listOf(rule: Rule): Rule {
  return (value) => Array.isArray(value) && value.length > 0 && value.every(rule);
}

/** The first field that breaks its rule or has none. */
function faultIn(record: object, rules: Rules): string | undefined {
  return Object.keys({ ...rules, ...record }).find(
    (key) => !Object.hasOwn(rules, key) || !rules[key]((record as Record<string, unknown>)[key]),
  );
}

function rulesFor(terms: Partial<LocalTestTerms>): Rules {
  const shared: Rules = {
    epsilon: isPositive,
    statistic: (name) => isText(name) && Object.hasOwn(OWN_MECHANISM, String(name)),
    mechanism: (name) => isText(name) && (terms.statistic === "l2" || name === OWN_MECHANISM[terms.statistic ?? "l2"]),
  };
  if ("levels" in terms) {
    return { ...shared, levels: (levels) => isCount(levels) || listOf(isLevel)(levels), missing: optional(isLevel) };
  }
  const column: Rules = {
    name: optional(isText),
    bounds: optional(isRange),
    centre: optional(isNumber),
    scale: optional(isPositive),
    missing: optional(isNumber),
  };
  return {
    ...shared,
    columns: listOf((each) => typeof each === "object" && each !== null && faultIn(each, column) === undefined),
    bins: listOf(isCount),
    split: (split) => split === "users" || split === "budget",
  };
}

/**
 * A checked copy of a protocol's terms. Anyone can forge the checksum, so each field is checked too: one of the wrong
 * type could make a client fail on some values only, and its silence would then give them away.
 */
export function openProtocol(protocol: LocalTestProtocol): LocalTestTerms {
  const { format, version, id, ...terms } = protocol ?? {};
  if (format !== "hushstat-local-test") {
    throw new InputError("protocol", "is not a local test's protocol. Pass the object that protocol() returns.");
  }
  if (version !== 1) throw new InputError("protocol", `has the unknown version ${version}. Upgrade Hushstat.`);
  const fix = "Get it again from protocol().";
  if (id !== checksum(terms)) throw new InputError("protocol", `is damaged or was edited. ${fix}`);
  const copy = JSON.parse(JSON.stringify(terms));
  const fault = faultIn(copy, rulesFor(copy));
  if (fault !== undefined) throw new InputError("protocol", `has an invalid field "${fault}". ${fix}`);
  return copy;
}
