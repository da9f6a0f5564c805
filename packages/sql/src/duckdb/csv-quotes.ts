import { chunksOf } from "./text-bytes.js";

/** Whether a file ends inside a quoted field. DuckDB would drop that row and all that follow, without an error. */
export async function endsInQuotes(path: string, separator: string): Promise<boolean> {
  // As in DuckDB, a quote opens at a field's start or one space later, and again if only spaces follow its closing.
  const startsField = (before: string): boolean => `${separator}\r\n`.includes(before[before[1] === " " ? 0 : 1]);
  let [last, isQuoted, reopensAt] = ["\n\n", false, -1];
  for await (const chunk of chunksOf(path)) {
    const text = last + chunk.toString("latin1");
    for (let at = 1; at >= 0; at = text.indexOf('"', at + 1)) {
      if (at > 1) {
        if (isQuoted) reopensAt = at + 1;
        isQuoted = !isQuoted && (at === reopensAt || startsField(text.slice(at - 2, at)));
      }
      while (text[reopensAt] === " ") reopensAt++;
    }
    [last, reopensAt] = [text.slice(-2), reopensAt - chunk.length];
  }
  return isQuoted;
}
