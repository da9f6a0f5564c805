import { InputError } from "@hushstat/core";
import { join } from "node:path";
import { oneNameEach, placeFinder } from "./column-names.js";
import { readCsvHeader } from "./csv-header.js";
import { withTidyRecords } from "./csv-tidying.js";
import { duckDbDialect } from "./dialect.js";
import { listOf, LONGEST_ROW, type FileRelation, type FileSettings } from "./file-relation.js";
import { untypedColumn } from "./untyped-column.js";

/** Files under the same header, which one scan can read. */
interface Group {
  readonly separator: string;
  readonly names: readonly string[];
  readonly paths: string[];
}

async function groupsOf(paths: readonly string[], settings: FileSettings): Promise<Group[]> {
  const { scratch, warn, emptyRows = "keep" } = settings;
  const alike = new Map<string, Group>();
  for (const [place, path] of paths.entries()) {
    const header = await readCsvHeader(path);
    const { separator, names } = header;
    const key = JSON.stringify([separator, names]);
    const group = alike.get(key) ?? { separator, names, paths: [] };
    alike.set(key, group);
    group.paths.push(await withTidyRecords(path, header, { copy: join(scratch, `tidy${place}.txt`), emptyRows, warn }));
  }
  return [...alike.values()];
}

/** CSV files in UTF-8 as one table. */
export async function csvFiles(paths: readonly string[], settings: FileSettings): Promise<FileRelation> {
  const groups = await groupsOf(paths, settings);
  const [first] = groups;
  if (groups.some(({ separator }) => separator !== first.separator))
    throw new InputError("data", "the files differ in their separator. Write them alike.");
  const finders = groups.map(({ names }) => placeFinder(names));
  // A column is shared if each header has its name exactly once.
  const shared = first.names.flatMap((name) => {
    const places = finders.map((placesOf) => placesOf(name));
    return places.every(({ length }) => length === 1) ? { name, places: places.flat() } : [];
  });
  const scans = groups.map(({ separator, names, paths: own }, group) => {
    const options = [
      `columns = {${names.map((_, place) => `field${place}: 'varchar'`).join(", ")}}`,
      `auto_detect = false, header = true, delim = ${duckDbDialect.text(separator)}, quote = '"', escape = '"'`,
      // A malformed row stops the query. To skip it would change the number of rows, which may be public.
      `hive_partitioning = false, strict_mode = true, null_padding = true, max_line_size = ${LONGEST_ROW}`,
      // A parallel reader guesses where rows start, and a quoted line break can mislead it.
      `buffer_size = ${2 * LONGEST_ROW}, parallel = false`,
    ];
    const fields = shared.map(({ places }, index) => `field${places[group]} AS shared${index}`);
    return `SELECT ${fields.join(", ") || "1"} FROM read_csv(${listOf(own)}, ${options.join(", ")})`;
  });
  const claim = oneNameEach();
  return {
    dialect: duckDbDialect,
    from: `(${scans.join(" UNION ALL ")}) AS files`,
    names: shared.map(({ name }) => name),
    column(declared) {
      const found = finders.map((placesOf) => placesOf(declared));
      if (found.every(({ length }) => length === 0)) return undefined;
      const index = shared.findIndex(({ places }) => places.every((place, group) => `${found[group]}` === `${place}`));
      if (index < 0) throw new InputError(`columns.${declared}`, "must be in each file's header exactly once.");
      claim(shared[index].name, declared);
      return untypedColumn(`shared${index}`, first.separator === ";");
    },
  };
}
