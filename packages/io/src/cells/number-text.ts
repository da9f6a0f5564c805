import { REMARKS, type Reading, type Remark } from "./remarks.js";

/** What a file's header and the plan say about numbers. No cell has a say. */
export interface NumberStyle {
  readonly decimal?: "." | ",";
  /** The file is separated by semicolons, as spreadsheets save it where the comma is the decimal mark. */
  readonly leansToComma: boolean;
}

const LONGEST = 400;
/** Whole digits in groups of three, or of two and three as in India; then decimals and an exponent. */
const shape = (mark: string, groupers: string): RegExp =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}([${groupers}])(?:(?:\\d{3}\\2)*|(?:\\d{2}\\2)+)\\d{3})(?:[${mark}](\\d*))?(e[+-]?\\d+)?$`,
    "i",
  );
const WITH_POINT = shape(".", ", '’");
const WITH_COMMA = shape(",", ". '’");

function readAs(pattern: RegExp, text: string): { value: number; isGrouped: boolean } | undefined {
  const [, whole = "", grouper, decimals = "", exponent = ""] = pattern.exec(text) ?? [];
  if (whole === "" && decimals === "") return undefined;
  return { value: Number(`${whole.replace(/\D/g, "")}.${decimals}${exponent}`), isGrouped: grouper !== undefined };
}

function readMagnitude(text: string, { decimal, leansToComma }: NumberStyle): Reading<number> | undefined {
  if (/^(?:inf|infinity|∞)$/i.test(text)) return { value: Infinity };
  const [point, comma] = [readAs(WITH_POINT, text), readAs(WITH_COMMA, text)];
  if (!point && !comma) return undefined;
  if (decimal) {
    const pinned = decimal === "." ? point : comma;
    return pinned ? { value: pinned.value } : { remark: REMARKS.otherMark };
  }
  if (point && comma && point.value !== comma.value) {
    if (text.includes(".")) return { value: point.value, remark: REMARKS.pointAsDecimal };
    return leansToComma
      ? { value: comma.value, remark: REMARKS.commaAsDecimal }
      : { value: point.value, remark: REMARKS.commaAsThousands };
  }
  if (point) return { value: point.value, remark: point.isGrouped ? REMARKS.grouped : undefined };
  return { value: comma?.value, remark: text.includes(",") ? REMARKS.decimalComma : REMARKS.grouped };
}

/** Reads a number as people write it; undefined if the text does not look like one. */
export function readNumber(given: string, style: NumberStyle): Reading<number> | undefined {
  if (given.length > LONGEST) return undefined;
  let text = given
    .replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/\s/g, " ");
  if (/^[+-]?[\d.,]+ ?%$/.test(text)) return { remark: REMARKS.percent };

  let remark: Remark | undefined;
  const bare = text.replace(/^([(+-]?)\p{Sc} ?| ?\p{Sc}(?=[)-]?$)/u, "$1");
  if (bare !== text) [text, remark] = [bare, REMARKS.currency];
  const owed = /^\((.+)\)$|^(.+)-$/.exec(text);
  if (owed) [text, remark] = [`-${owed[1] ?? owed[2]}`, REMARKS.accounting];

  const magnitude = readMagnitude(text.replace(/^[+-]/, ""), style);
  if (magnitude?.value === undefined) return magnitude;
  return { value: text.startsWith("-") ? -magnitude.value : magnitude.value, remark: magnitude.remark ?? remark };
}
