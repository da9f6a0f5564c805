const [QUOTE, COMMA, NEWLINE, RETURN] = [34, 44, 10, 13];

const endsField = (code: number): boolean =>
  code === COMMA || code === NEWLINE || code === RETURN || Number.isNaN(code);

/** Where the quoted field that opens at `start` closes, or -1 if it is not well formed. */
function closingQuote(text: string, start: number): number {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at >= 0 && endsField(text.charCodeAt(at + 1)) ? at : -1;
}

/**
 * Splits comma-separated text into records. A quote that does not close properly is an ordinary character, so a junk
 * cell neither stops the reading nor swallows the rest of the file.
 */
export function* csvRecords(text: string): Generator<string[]> {
  let record: string[] = [];
  for (let at = 0; at < text.length || record.length > 0; at++) {
    const close = text.charCodeAt(at) === QUOTE ? closingQuote(text, at) : -1;
    const start = at;
    if (close >= 0) at = close + 1;
    else while (!endsField(text.charCodeAt(at))) at++;
    record.push(close >= 0 ? text.slice(start + 1, close).replaceAll('""', '"') : text.slice(start, at));
    if (text.charCodeAt(at) === COMMA) continue;
    if (text.charCodeAt(at) === RETURN && text.charCodeAt(at + 1) === NEWLINE) at++;
    yield record;
    record = [];
  }
}
