// The header and the dictionary of an SPSS file, as GNU PSPP's "System File Format" describes them.
import { InputError } from "@hushstat/core";
import { fromWindows } from "../../encoding.js";
import type { ReadOptions } from "../../options.js";
import type { ByteCursor } from "../byte-cursor.js";
import { decoderOf, type Code, type Decoder } from "./variable.js";

/** A record is a row of slots of this many bytes. A number takes one, and a text as many as it needs. */
export const SLOT_BYTES = 8;
/** A longer text is stored in segments of this many bytes, each as a variable of its own. */
export const SEGMENT_BYTES = 255;

export interface SpssVariable {
  readonly name: string;
  readonly slot: number;
  /** The bytes of a text, or 0 for a number. */
  readonly width: number;
  /** The kind of format in which it is shown. */
  readonly format: number;
  readonly labels: Map<Code, string>;
  readonly missing: Code[];
  /** All numbers within these ends are missing too. */
  readonly missingRange?: readonly Code[];
}

export interface SpssDictionary {
  readonly variables: readonly SpssVariable[];
  readonly slotCount: number;
  /** It is -1 if the writer did not know it. */
  readonly rowCount: number;
  readonly compression: number;
  /** What a compressed file adds to a small whole number. */
  readonly bias: number;
  readonly isWeighted: boolean;
  readonly decoder: Decoder;
}

const RECORDS = { variable: 2, labels: 3, labelled: 4, document: 6, extension: 7, end: 999 };
const EXTENSIONS = { machine: 3, longNames: 13, longTexts: 14, encoding: 20, textLabels: 21, textMissing: 22 };
const CODE_PAGES: Readonly<Record<number, string>> = { 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5" };
/** The width of a slot that carries on the text before it. */
const CONTINUED = -1;

/** The dictionary's records, still as bytes, since the encoding is named only after them. */
interface Records {
  readonly slots: { width: number; format: number; name: Uint8Array; hasRange: boolean; missing: ByteCursor[] }[];
  readonly labelSets: { labels: [code: ByteCursor, text: Uint8Array][]; slots: number[] }[];
  readonly extensions: Map<number, ByteCursor>;
}

/** Texts are padded with spaces to their variable's width. */
export function unpadded(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0x20 && byte !== 0) + 1);
}

function readSlot(file: ByteCursor): Records["slots"][number] {
  const [width, hasTitle, missingCount, print] = file.list(5, () => file.int32());
  const name = unpadded(file.take(SLOT_BYTES));
  if (hasTitle) file.skip(4 * Math.ceil(file.int32() / 4));
  const missing = file.list(Math.abs(missingCount), () => file.part(SLOT_BYTES));
  return { width, format: (print >> 16) & 0xff, name, hasRange: missingCount < 0, missing };
}

function readLabelSet(file: ByteCursor): Records["labelSets"][number] {
  const labels = file.list(file.int32(), (): [ByteCursor, Uint8Array] => {
    const [code, text] = [file.part(SLOT_BYTES), file.take(file.unsigned(1))];
    file.skip(SLOT_BYTES - 1 - (text.length % SLOT_BYTES));
    return [code, text];
  });
  if (file.int32() !== RECORDS.labelled) throw new RangeError("Labels have no variables.");
  return { labels, slots: file.list(file.int32(), () => file.int32() - 1) };
}

function readRecords(file: ByteCursor): Records {
  const records: Records = { slots: [], labelSets: [], extensions: new Map() };
  for (let kind = file.int32(); kind !== RECORDS.end; kind = file.int32()) {
    if (kind === RECORDS.variable) records.slots.push(readSlot(file));
    else if (kind === RECORDS.labels) records.labelSets.push(readLabelSet(file));
    else if (kind === RECORDS.document) file.skip(80 * file.int32());
    else if (kind === RECORDS.extension) records.extensions.set(file.int32(), file.part(file.int32() * file.int32()));
    else throw new RangeError("A record is unknown.");
  }
  file.skip(4);
  return records;
}

/** The encoding that the file names, if it is one that this platform knows. */
function encodingOf({ extensions }: Records): string | undefined {
  const [name, machine] = [extensions.get(EXTENSIONS.encoding), extensions.get(EXTENSIONS.machine)];
  const [, , , , floats = 1, , , page = 0] = machine?.list(8, () => machine.int32()) ?? [];
  if (floats !== 1)
    throw new InputError("data", "the SPSS file holds a mainframe's numbers. Open it in SPSS, and save it again.");
  try {
    return new TextDecoder(name ? fromWindows(name.bytes) : (CODE_PAGES[page] ?? `windows-${page}`)).encoding;
  } catch {
    return undefined;
  }
}

function variablesOf({ slots, labelSets }: Records, decoder: Decoder): SpssVariable[] {
  const codeOf = (code: ByteCursor, width: number): Code =>
    width === 0 ? code.view.getFloat64(0, code.isLittleEndian) : decoder.name(unpadded(code.bytes));
  const bySlot = new Map<number, SpssVariable>();
  let next = 0;
  slots.forEach(({ width, format, name, hasRange, missing: codes }, slot) => {
    if ((width === CONTINUED) !== slot < next || width < CONTINUED) throw new RangeError("A width is wrong.");
    if (width === CONTINUED) return;
    next = slot + Math.ceil(width / SLOT_BYTES);
    const missing = codes.map((code) => codeOf(code, width));
    const missingRange = hasRange ? missing.splice(0, 2) : undefined;
    bySlot.set(slot, { name: decoder.name(name), slot, width, format, labels: new Map(), missing, missingRange });
  });
  if (next > slots.length) throw new RangeError("A width is wrong.");
  for (const { labels, slots: labelled } of labelSets) {
    for (const variable of labelled.flatMap((slot) => bySlot.get(slot) ?? []))
      for (const [code, text] of labels) variable.labels.set(codeOf(code, variable.width), decoder.name(text));
  }
  return [...bySlot.values()];
}

/** Gives variables their full names, and makes one variable of the segments of a long text. */
function withLongForms(variables: SpssVariable[], { extensions }: Records, decoder: Decoder): SpssVariable[] {
  const [names, widths] = [EXTENSIONS.longNames, EXTENSIONS.longTexts].map((kind) => {
    const pairs = new Map<string, string>();
    // A short name may end in half a character, so each side of a pair is decoded by itself.
    const { bytes = new Uint8Array(0) } = extensions.get(kind) ?? {};
    for (const { index, 1: name, 2: value } of fromWindows(bytes).matchAll(/([^\t\0=]+)=([^\t\0]+)/g)) {
      const part = (start: number, { length }: string): string => decoder.name(bytes.subarray(start, start + length));
      pairs.set(part(index, name).toUpperCase(), part(index + name.length + 1, value));
    }
    return pairs;
  });
  const whole: SpssVariable[] = [];
  for (let place = 0; place < variables.length;) {
    const variable = variables[place];
    const shortName = variable.name.toUpperCase();
    const width = Number(widths.get(shortName) ?? variable.width);
    if (!(width >= variable.width)) throw new RangeError("A width is wrong.");
    whole.push({ ...variable, name: names.get(shortName) ?? variable.name, width });
    // The number of segments is reckoned as if each held 252 bytes.
    place += width > SEGMENT_BYTES ? Math.ceil(width / 252) : 1;
  }
  return whole;
}

/** Texts of more than one slot have their labels and their missing codes in records of their own. */
function addTextCodes(variables: readonly SpssVariable[], { extensions }: Records, decoder: Decoder): void {
  const byName = new Map(variables.map((variable) => [variable.name.toUpperCase(), variable]));
  const textIn = (record: ByteCursor, length = record.int32()): string => decoder.name(unpadded(record.take(length)));
  for (const record = extensions.get(EXTENSIONS.textLabels); record?.remaining;) {
    const variable = byName.get(textIn(record).toUpperCase());
    record.skip(4);
    for (const [code, label] of record.list(record.int32(), () => [textIn(record), textIn(record)]))
      variable?.labels.set(code, label);
  }
  for (const record = extensions.get(EXTENSIONS.textMissing); record?.remaining;) {
    const [variable, count, length] = [byName.get(textIn(record).toUpperCase()), record.unsigned(1), record.int32()];
    for (const code of record.list(count, () => textIn(record, length))) variable?.missing.push(code);
  }
}

/** Reads up to the first record. Damage throws a RangeError. */
export function readDictionary(file: ByteCursor, options: ReadOptions): SpssDictionary {
  file.expect("$FL");
  file.skip(61);
  // The layout code is 2 or 3, so its first byte is zero only in a big-endian file.
  file.isLittleEndian = file.bytes[file.at] !== 0;
  const [, , compression, weight, rowCount] = file.list(5, () => file.int32());
  const bias = file.float64();
  // The file's date and its title.
  file.skip(84);
  const records = readRecords(file);
  const decoder = decoderOf(options, encodingOf(records));
  const variables = withLongForms(variablesOf(records, decoder), records, decoder);
  addTextCodes(variables, records, decoder);
  return { variables, slotCount: records.slots.length, rowCount, compression, bias, isWeighted: weight > 0, decoder };
}
