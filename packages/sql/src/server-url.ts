import { InputError } from "@hushstat/core";

/** Parses a server's URL. No message repeats it, since it might hold a password. */
export function parseServerUrl(text: string, passwordVariable: string, parameters: readonly string[]): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // A password with a slash or a hash in it pushes the @ out of the authority.
  const hasPassword = /^[^:]*:\/\/[^@]*:.*@/s.test(text) || /[?&]password=/i.test(text);
  if (hasPassword || url?.password) {
    throw new InputError("data.url", `must not hold a password. Remove it, and set ${passwordVariable} instead.`);
  }
  if (!url?.hostname || url.hash || !isDecodable(url.username + url.pathname)) {
    throw new InputError("data.url", "must have the form ENGINE://user@host:port/database.");
  }
  if (![...url.searchParams.keys()].every((name) => parameters.includes(name))) {
    throw new InputError("data.url", `has an unknown parameter. It takes only ${parameters.join(", ")}.`);
  }
  return url;
}

function isDecodable(text: string): boolean {
  try {
    return !decodeURIComponent(text).includes("\0");
  } catch {
    return false;
  }
}
