import { InputError } from "@hushstat/core";

function parseText(text: string, what: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new InputError(what, "is not valid JSON in UTF-8. It may be cut short: use an intact copy.");
  }
}

/** The fields of a stored form, given as JSON text or parsed. Refuses any other format, and any version but 1. */
export function openStored(stored: unknown, format: string, what: string): Record<string, unknown> {
  const { format: given, version, ...fields } = Object(typeof stored === "string" ? parseText(stored, what) : stored);
  if (given !== format) throw new InputError("format", `must be "${format}". Pass a ${what} as it was saved.`);
  if (version !== 1) {
    throw new InputError(
      "version",
      `is ${JSON.stringify(version)}, and this release reads 1. Upgrade @hushstat/optim.`,
    );
  }
  return fields;
}
