import { InputError, parseWith } from "@hushstat/core";
import { xxh64 } from "@hushstat/numeric";
import * as z from "zod";

/** What every stored release carries beside its content. */
export interface StoredHead {
  readonly format: string;
  readonly version: 1;
  /** Detects damage, not forgery. */
  readonly checksum: string;
}

/** The writer and the reader of one JSON format. */
export interface StoredForm<Content> {
  write(content: Content): Content & StoredHead;
  /** Takes the object or its text. Refuses another format, a later version and damage, naming `path`. */
  read(document: unknown, path?: string): Content;
}

/** Long texts are hashed in pieces, so that they are not copied whole. */
const PIECE = 8192;

function checksumOf(values: readonly unknown[]): string {
  let checksum = "";
  for (const value of values) {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    for (let start = 0; start < text.length; start += PIECE)
      checksum = xxh64(checksum + text.slice(start, start + PIECE));
  }
  return checksum;
}

function parseText(text: string): unknown {
  try {
    // Trimming also drops a byte-order mark.
    return JSON.parse(text.trim());
  } catch {
    throw new InputError("", "the text is not valid JSON. Check that the file is whole, and read it as UTF-8.");
  }
}

/** Version 1 of a format with these fields. Their order enters the checksum, so it is part of the format. */
export function storedForm<Content extends object>(
  format: string,
  fields: { readonly [Key in keyof Content]: z.ZodType<Content[Key]> },
): StoredForm<Content> {
  const head = {
    format: z.literal(format, `must be "${format}". Pass what was stored, unchanged.`),
    version: z.literal(1, `this Hushstat reads ${format} of version 1. Upgrade it to read this one.`),
  };
  const headSchema = z.object(head);
  const wholeSchema = z.strictObject({ ...head, ...(fields as z.ZodRawShape), checksum: z.string() });
  const keys = Object.keys(fields) as (keyof Content)[];
  const pick = (source: Content): Content => Object.fromEntries(keys.map((key) => [key, source[key]])) as Content;
  const open = (given: unknown): Content => {
    const document = typeof given === "string" ? parseText(given) : given;
    // The head comes first, so that a later version is not reported by its unknown keys.
    parseWith(headSchema, document);
    const stored = parseWith(wholeSchema, document);
    const content = pick(stored as Content);
    if (stored.checksum === checksumOf(Object.values(content))) return content;
    throw new InputError("checksum", "does not match, so the content is damaged. Copy it again from its source.");
  };
  return {
    write(given) {
      const content = pick(given);
      return { format, version: 1, ...content, checksum: checksumOf(Object.values(content)) };
    },
    read(document, path) {
      try {
        return open(document);
      } catch (error) {
        if (!path || !(error instanceof InputError)) throw error;
        throw new InputError(error.path ? `${path}.${error.path}` : path, error.problem);
      }
    },
  };
}
