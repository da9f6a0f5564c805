import { InputError } from "@hushstat/core";

function parseText(text: string, what: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new InputError(what, "is not valid JSON in UTF-8. It may be cut short or edited: use it as it was saved.");
  }
}

/** The fields of a stored form, given as JSON text or parsed. Refuses any other format, and any version but 1. */
export function openStored(stored: unknown, format: string, what: string): Record<string, unknown> {
  const { format: given, version, ...fields } = Object(typeof stored === "string" ? parseText(stored, what) : stored);
  if (given !== format) throw new InputError("format", `must be "${format}". Pass a ${what} as it was saved.`);
  if (version !== 1) {
    const fix =
      typeof version === "number" && version > 1 ? "Upgrade @hushstat/optim." : `Pass a ${what} as it was saved.`;
    throw new InputError("version", `is ${JSON.stringify(version)}, and this release reads the number 1. ${fix}`);
  }
  return fields;
}
