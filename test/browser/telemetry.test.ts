// The telemetry client in headless Chromium, on its page's own storage. CHROMIUM names the browser's executable.
import { openTally } from "@hushstat/mechanisms";
import { buildSync } from "esbuild";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { serve } from "./serve.js";

const scratch = mkdtempSync(join(tmpdir(), "hushstat-telemetry-"));
buildSync({
  stdin: { contents: 'export * from "@hushstat/mechanisms/client";', resolveDir: resolve("packages/cli") },
  bundle: true,
  minify: true,
  globalName: "hushstat",
  outfile: join(scratch, "client.js"),
});
writeFileSync(join(scratch, "page.html"), '<!doctype html><meta charset="utf-8"><script src="client.js"></script>');
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
const site = await serve(scratch);

afterAll(async () => {
  await browser.close();
  site.close();
  rmSync(scratch, { recursive: true });
});

/** Tabs of one new user, which share their storage. */
async function openTabs(count) {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  const tabs = await Promise.all(Array.from({ length: count }, () => context.newPage()));
  await Promise.all(tabs.map((tab) => tab.goto(`${site.origin}/page.html`)));
  return tabs;
}

/** Two fresh reports of this many levels are all but never the same. */
const THEME = { name: "theme", levels: 200, epsilon: 1 };
const MINUTES = { name: "minutes", bounds: [0, 120], epsilon: 2 };

/** Answers in the page, and gives the answer or the code of the refusal, with what has been spent. */
const ask = (tab, protocol, value, storage = "undefined") =>
  tab.evaluate(`(async () => {
    const client = hushstat.openLocalClient({ budget: 3, storage: ${storage} });
    const answer = await client.answer(${JSON.stringify(protocol)}, ${value}).catch(({ code }) => ({ refused: code }));
    return { ...answer, spent: await client.spent() };
  })()`);

test("the whole client is under 10 kB gzipped", () => {
  expect(gzipSync(readFileSync(join(scratch, "client.js"))).length).toBeLessThan(10_000);
});

test.each(["undefined", "localStorage"])("a reload spends nothing, with the storage %s", async (storage) => {
  const [tab] = await openTabs(1);
  const [theme, minutes] = [await ask(tab, THEME, 7, storage), await ask(tab, MINUTES, 35, storage)];
  expect([theme, minutes]).toMatchObject([
    { isNew: true, spent: 1 },
    { isNew: true, spent: 3 },
  ]);
  await tab.reload();
  expect(await ask(tab, THEME, 8, storage)).toEqual({ report: theme.report, isNew: false, spent: 3 });
  expect(await ask(tab, MINUTES, 35, storage)).toEqual({ report: minutes.report, isNew: false, spent: 3 });
  expect(await ask(tab, { ...THEME, name: "theme again" }, 7, storage)).toEqual({ refused: "budget", spent: 3 });
  expect([openTally(THEME).add(theme.report), openTally(MINUTES).add(minutes.report)]).toEqual(["counted", "counted"]);
});

test("tabs that ask at once share one answer and one budget", async () => {
  const tabs = await openTabs(4);
  const same = await Promise.all(tabs.map((tab) => ask(tab, THEME, 7)));
  expect(same.filter(({ isNew }) => isNew)).toHaveLength(1);
  expect(new Set(same.map(({ report }) => JSON.stringify(report))).size).toBe(1);
  const others = await Promise.all(tabs.map((tab, at) => ask(tab, { ...THEME, name: `question ${at}` }, 7)));
  expect(others.filter(({ refused }) => refused === "budget")).toHaveLength(2);
});
