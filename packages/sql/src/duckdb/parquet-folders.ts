// Folders with names such as year=2026 give their files a column. DuckDB would let one replace a column that the files hold.
import { dirname, sep } from "node:path";
import type { Sql } from "../engine.js";
import { duckDbDialect } from "./dialect.js";

const { text } = duckDbDialect;

/** The folders on a file's path that name a column. */
export const namingFolders = (path: string): string[] =>
  dirname(path)
    .split(sep)
    .filter((folder) => /^[^=]+=[^=]*$/.test(folder));

/** The columns that every file has from its folders, and that none holds itself. DuckDB's names ignore letter case. */
export function folderColumns(paths: readonly string[], held: readonly string[]): string[] {
  const [first, ...others] = paths.map((path) => namingFolders(path).map((folder) => folder.split("=")[0]));
  const taken = new Set(held.map((name) => name.toLowerCase()));
  return first.filter((name) => {
    const isFree = !taken.has(name.toLowerCase());
    taken.add(name.toLowerCase());
    return isFree && others.every((names) => names.includes(name));
  });
}

/** Such a column's text, given the path of a row's file. Writers escape it as in a URL, and spell a blank in two ways. */
export function folderCell(name: string, path: Sql): Sql {
  const pattern = `[/\\\\]\\Q${name}\\E=([^/\\\\=]*)[/\\\\]`;
  const written = `regexp_extract(${path}, ${text(pattern)}, 1)`;
  return `CASE WHEN upper(${written}) NOT IN ('NULL', '__HIVE_DEFAULT_PARTITION__') THEN coalesce(TRY(url_decode(${written})), ${written}) END`;
}
