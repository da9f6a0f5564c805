// The parts of an xlsx workbook that its sheets refer to (ECMA-376).
import { InputError, suggest } from "@hushstat/core";
import { unzipSync } from "fflate";
import { Parser } from "saxen";
import { inChunks } from "../bytes.js";
import { markedEncoding } from "../encoding.js";
import { LIMITS, mebibytes } from "../options.js";
import { placeFinder } from "../table/header.js";

type Attributes = Record<string, string | undefined>;

/** What to do at each tag. Names come without their namespace prefix. */
export interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  /** `text` is what the element holds directly. */
  close?(name: string, text: string): void;
}

export type NumberKind = "plain" | "date" | "date-or-time" | "percent";

export interface Workbook {
  readonly sheetName: string;
  readonly sheetNames: readonly string[];
  readonly sharedTexts: readonly string[];
  /** What each cell style shows a number as. */
  readonly styles: readonly NumberKind[];
  /** Whether day 0 is in 1904, as on old Macs. */
  readonly startsIn1904: boolean;
  /** Whether its writer left the formulas for a spreadsheet program to compute. */
  readonly awaitsCalculation: boolean;
  visitSheet(visitor: XmlVisitor): void;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** The built-in formats that show a date: the usual ones, then the East Asian and the Thai. */
const DATE_FORMAT_IDS = new Set([
  14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81,
]);
/** These show a date in some East Asian languages and a time of day in others. */
const DATE_OR_TIME_FORMAT_IDS = new Set([34, 35, 52, 53, 55, 56]);

const unescapeXml = (text: string): string =>
  text.replace(/&(?:#(x[\da-f]+|\d+)|(amp|lt|gt|quot|apos));/gi, (whole, code, name) =>
    code ? String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)) : (ENTITIES[name] ?? whole),
  );

/** Spreadsheets write control characters as `_x000D_`. */
export const unescapeCell = (text: string): string =>
  text.replace(/_x([\dA-Fa-f]{4})_/g, (_whole, code) => String.fromCharCode(parseInt(code, 16)));

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

function visit(xml: Uint8Array | undefined, visitor: XmlVisitor): void {
  if (!xml) return;
  const parser = new Parser();
  let text = "";
  parser.on("openTag", (name, attributes) => {
    text = "";
    visitor.open(local(name), attributes);
  });
  parser.on("text", (piece) => (text += unescapeXml(piece)));
  parser.on("cdata", (piece) => (text += piece));
  parser.on("closeTag", (name) => visitor.close?.(local(name), text));
  const decoder = new TextDecoder(markedEncoding(xml));
  for (const chunk of inChunks(xml)) parser.write(decoder.decode(chunk, { stream: true }));
  parser.end();
}

/** The attributes of every element of these names, in order, each with its name as `tag`. */
function elements(xml: Uint8Array | undefined, ...names: string[]): Attributes[] {
  const found: Attributes[] = [];
  visit(xml, {
    open(tag, attributes) {
      if (!names.includes(tag)) return;
      const entries = Object.entries(attributes()).map(([key, value = ""]) => [local(key), unescapeXml(value)]);
      found.push({ ...Object.fromEntries(entries), tag });
    },
  });
  return found;
}

function partOf(zip: Uint8Array, path: string | undefined): Uint8Array | undefined {
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    const isWanted = [path, path && encodeURI(path)].some(
      (form) => form?.toLowerCase() === name.replaceAll("\\", "/").toLowerCase(),
    );
    if (isWanted && originalSize > LIMITS.wholeBytes)
      throw new InputError("data", `the sheet unpacks to more than ${mebibytes(LIMITS.wholeBytes)}. Save it as CSV.`);
    return isWanted;
  };
  return Object.values(unzipSync(zip, { filter }))[0];
}

/** Joins the runs of a rich text, and leaves out its phonetic guides. */
export class RichText {
  private text = "";
  private isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.isPhonetic = false;
    if (name === "t" && !this.isPhonetic) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return unescapeCell(text);
  }
}

function sharedTextsOf(xml: Uint8Array | undefined): string[] {
  const [texts, rich]: [string[], RichText] = [[], new RichText()];
  visit(xml, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === "si" ? texts.push(rich.take()) : rich.close(name, text)),
  });
  return texts;
}

function kindOfCode(code: string): NumberKind {
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard|e[+-]/gi, "");
  // The letter m is a month unless hours or seconds go with it, and e is the year of an era.
  const hasTime = /[hs]/i.test(symbols) || /\[[hms]+\]/i.test(code);
  if (/y|d|mmm/i.test(symbols) || (!hasTime && /^[^0#?]*[me][^0#?]*$/i.test(symbols))) return "date";
  return symbols.includes("%") ? "percent" : "plain";
}

function stylesOf(xml: Uint8Array | undefined): NumberKind[] {
  const found = elements(xml, "numFmt", "cellXfs", "xf");
  const start = found.findIndex(({ tag }) => tag === "cellXfs");
  const codes = new Map(
    found.slice(0, start).flatMap((each) => (each.formatCode ? [[each.numFmtId, each.formatCode]] : [])),
  );
  const kindOf = ({ numFmtId }: Attributes): NumberKind => {
    const code = codes.get(numFmtId);
    if (code !== undefined) return kindOfCode(code);
    const id = Number(numFmtId);
    if (DATE_FORMAT_IDS.has(id)) return "date";
    return DATE_OR_TIME_FORMAT_IDS.has(id) ? "date-or-time" : [9, 10, 67, 68].includes(id) ? "percent" : "plain";
  };
  return found.slice(start).flatMap((each) => (each.tag === "xf" ? kindOf(each) : []));
}

/** A part's links to others. Only they say where a part is: its usual name is just a habit of most writers. */
function linksOf(zip: Uint8Array, part: string): (type: string, id?: string) => string | undefined {
  const folder = part.slice(0, part.lastIndexOf("/") + 1);
  const links = elements(partOf(zip, `${folder}_rels/${part.slice(folder.length)}.rels`), "Relationship");
  return (type, id) => {
    const target = links.find(({ Type, Id }) => Type?.endsWith(`/${type}`) && (id === undefined || Id === id))?.Target;
    return target && decodeURIComponent(new URL(target, `file:///${folder}`).pathname.slice(1));
  };
}

/** Whether an attribute says true. */
export const isOn = (flag?: string): boolean => flag === "1" || flag === "true";

/** Opens the named sheet, or the first that is not hidden. */
export function openWorkbook(zip: Uint8Array, wanted?: string): Workbook {
  const bookPath = linksOf(zip, "")("officeDocument") ?? "xl/workbook.xml";
  const book = elements(partOf(zip, bookPath), "sheet", "workbookPr", "calcPr");
  const linkOf = linksOf(zip, bookPath);
  const sheets = book.filter(({ tag, id }) => tag === "sheet" && linkOf("worksheet", id));
  if (sheets.length === 0) {
    throw new InputError(
      "data",
      "the file is a zip archive but not an xlsx workbook. Unpack it, or save it as xlsx or CSV.",
    );
  }
  const names = sheets.map(({ name = "" }) => name);
  const firstShown = Math.max(
    0,
    sheets.findIndex(({ state = "visible" }) => state === "visible"),
  );
  const place = wanted === undefined ? firstShown : placeFinder(names)(wanted).at(0);
  if (place === undefined)
    throw new InputError("read.sheet", `the workbook has no such sheet. ${suggest(wanted ?? "", names)}`);
  return {
    sheetName: names[place],
    sheetNames: names,
    sharedTexts: sharedTextsOf(partOf(zip, linkOf("sharedStrings"))),
    styles: stylesOf(partOf(zip, linkOf("styles"))),
    startsIn1904: book.some(({ date1904 }) => isOn(date1904)),
    awaitsCalculation: book.some(({ fullCalcOnLoad }) => isOn(fullCalcOnLoad)),
    visitSheet: (visitor) => visit(partOf(zip, linkOf("worksheet", sheets[place].id)), visitor),
  };
}
