import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Each link within a built site whose page or anchor is not there, as `page: link`. */
export function brokenLinks(site: string): string[] {
  const paths = readdirSync(site, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".html"));
  const pages = new Map(paths.map((path) => [path, readFileSync(join(site, path), "utf8")]));
  const isThere = (from: string, link: string): boolean => {
    const [file, anchor] = link.split("#").map(decodeURIComponent);
    const path = file ? join(dirname(from), file.replace(/\?.*/, "")) : from;
    const page = pages.get(path);
    return page === undefined ? existsSync(join(site, path)) : !anchor || page.includes(` id="${anchor}"`);
  };
  return [...pages].flatMap(([path, html]) =>
    [
      ...new Set(
        Array.from(html.matchAll(/<(?:a|link|script|img)\b[^>]*? (?:href|src)="([^"]*)"/g), ([, link]) => link),
      ),
    ]
      .filter((link) => !/^[a-z]+:/.test(link) && !isThere(path, link))
      .map((link) => `${path}: ${link}`),
  );
}
