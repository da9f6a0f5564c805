// Everything in a Stata file but its records, as `help dta` describes it. Format 117 put tags around the older sections.
import { InputError } from "@hushstat/core";
import { ByteCursor } from "../byte-cursor.js";

export type StataType = "byte" | "int" | "long" | "float" | "double" | "text" | "long text";

export interface StataVariable {
  readonly name: Uint8Array;
  readonly type: StataType;
  /** How many bytes it takes in a record. */
  readonly width: number;
  /** How it is shown, such as %td. */
  readonly format: string;
  /** Each labelled code's text. */
  readonly labels?: ReadonlyMap<number, Uint8Array>;
}

export interface StataFile {
  readonly release: number;
  readonly variables: readonly StataVariable[];
  readonly rowCount: number;
  readonly records: ByteCursor;
  /** The long texts (strL), by the variable and the record that first held each. */
  readonly longTexts: ReadonlyMap<string, { readonly bytes: Uint8Array; readonly isBinary: boolean }>;
}

type Storage = readonly [type: StataType, width: number];
type LabelSets = Map<string, Map<number, Uint8Array>>;

const NUMBERS: readonly Storage[] = [
  ["byte", 1],
  ["int", 2],
  ["long", 4],
  ["float", 4],
  ["double", 8],
];
const NEWEST_RELEASE = 119;
const BINARY_TEXT = 129;

/** Stata ends a text with a zero, and may leave anything after it. */
export function untilZero(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

const markUntilZero = (file: ByteCursor, length: number): string => file.mark(length).split("\0")[0];

function storageOf(code: number, release: number): Storage {
  if (release <= 110) return NUMBERS["bilfd".indexOf(String.fromCharCode(code))] ?? textOf(code - 0x7f, 128);
  if (release < 117) return NUMBERS[code - 251] ?? textOf(code, 244);
  return code === 32_768 ? ["long text", 8] : (NUMBERS[65_530 - code] ?? textOf(code, 2045));
}

function textOf(width: number, widest: number): Storage {
  if (width < 1 || width > widest) throw new RangeError("A type is unknown.");
  return ["text", width];
}

function readLabelSet(file: ByteCursor, nameLength: number, sets: LabelSets): void {
  const [length, name] = [file.unsigned(4), markUntilZero(file, nameLength)];
  file.skip(3);
  const set = file.part(length);
  const [count, textLength] = [set.unsigned(4), set.unsigned(4)];
  const [starts, codes] = [set.list(count, () => set.unsigned(4)), set.list(count, () => set.int32())];
  const texts = set.take(textLength);
  sets.set(name, new Map(codes.map((code, place) => [code, untilZero(texts.subarray(starts[place]))])));
}

/** Reads what lies between two tags. Old releases have the same sections, without the tags. */
type Section = <Content>(tag: string, read: () => Content) => Content;

/** Reads the lists that describe the variables. Each names its set of labels, which comes after the records. */
function readVariables(
  file: ByteCursor,
  { release, count, section }: { release: number; count: number; section: Section },
): (Omit<StataVariable, "labels"> & { labelSet: string })[] {
  const list = <Thing>(tag: string, read: () => Thing): Thing[] => section(tag, () => file.list(count, read));
  const [nameLength, formatLength, titleLength] = release >= 118 ? [129, 57, 321] : [33, release >= 114 ? 49 : 12, 81];
  const storages = list("variable_types", () => storageOf(file.unsigned(release >= 117 ? 2 : 1), release));
  const names = list("varnames", () => untilZero(file.take(nameLength)));
  section("sortlist", () => file.skip((count + 1) * (release >= 119 ? 4 : 2)));
  const formats = list("formats", () => markUntilZero(file, formatLength));
  const labelSets = list("value_label_names", () => markUntilZero(file, nameLength));
  section("variable_labels", () => file.skip(count * titleLength));
  return storages.map(([type, width], at) => ({
    name: names[at],
    type,
    width,
    format: formats[at],
    labelSet: labelSets[at],
  }));
}

function readTagged(file: ByteCursor): StataFile {
  const section: Section = (tag, read) => {
    file.expect(`<${tag}>`);
    const content = read();
    file.expect(`</${tag}>`);
    return content;
  };
  /** Reads the items of a section, which go on until its closing tag. */
  const items = (tag: string, read: () => unknown): void =>
    section(tag, () => {
      while (file.bytes[file.at + 1] !== "/".charCodeAt(0)) read();
    });

  file.expect("<stata_dta><header>");
  const release = Number(section("release", () => file.mark(3)));
  if (release > NEWEST_RELEASE) {
    throw new InputError(
      "data",
      "the file is in a format of Stata with alias variables, or a newer one. In Stata, save it with saveold.",
    );
  }
  file.isLittleEndian = section("byteorder", () => file.mark(3)) === "LSF";
  const count = section("K", () => file.unsigned(release >= 119 ? 4 : 2));
  const rowCount = section("N", () => file.unsigned(release >= 118 ? 8 : 4));
  section("label", () => file.skip(file.unsigned(release >= 118 ? 2 : 1)));
  section("timestamp", () => file.skip(file.unsigned(1)));
  file.expect("</header>");
  section("map", () => file.skip(14 * 8));
  const described = readVariables(file, { release, count, section });
  items("characteristics", () => section("ch", () => file.skip(file.unsigned(4))));
  const records = section("data", () => file.part(rowCount * widthOf(described)));
  const longTexts = new Map<string, { bytes: Uint8Array; isBinary: boolean }>();
  items("strls", () => {
    file.expect("GSO");
    const key = `${file.unsigned(4)} ${file.unsigned(release >= 118 ? 8 : 4)}`;
    longTexts.set(key, { isBinary: file.unsigned(1) === BINARY_TEXT, bytes: file.take(file.unsigned(4)) });
  });
  const sets: LabelSets = new Map();
  items("value_labels", () => section("lbl", () => readLabelSet(file, release >= 118 ? 129 : 33, sets)));
  file.expect("</stata_dta>");
  return { release, rowCount, records, longTexts, variables: withLabels(described, sets) };
}

function readUntagged(file: ByteCursor): StataFile {
  const release = file.unsigned(1);
  if (release < 110 || release > 115) throw new RangeError("The release is unknown.");
  file.isLittleEndian = file.unsigned(1) === 2;
  file.skip(2);
  const [count, rowCount] = [file.unsigned(2), file.unsigned(4)];
  // The file's title and its date.
  file.skip(81 + 18);
  const described = readVariables(file, { release, count, section: (_tag, read) => read() });
  // Notes follow, until one of the kind 0.
  for (let kind = 1; kind !== 0; file.skip(file.unsigned(4))) kind = file.unsigned(1);
  const records = file.part(rowCount * widthOf(described));
  const sets: LabelSets = new Map();
  while (file.remaining > 0) readLabelSet(file, 33, sets);
  return { release, rowCount, records, longTexts: new Map(), variables: withLabels(described, sets) };
}

/** The bytes that these variables take in a record. */
export const widthOf = (variables: readonly { readonly width: number }[]): number =>
  variables.reduce((total, { width }) => total + width, 0);

const withLabels = (described: ReturnType<typeof readVariables>, sets: LabelSets): StataVariable[] =>
  described.map(({ labelSet, ...variable }) => ({ ...variable, labels: sets.get(labelSet) }));

/** Finds the parts of a file of Stata 7 or later. Damage throws a RangeError. */
export function openStata(bytes: Uint8Array): StataFile {
  const file = new ByteCursor(bytes);
  return bytes[0] === "<".charCodeAt(0) ? readTagged(file) : readUntagged(file);
}
