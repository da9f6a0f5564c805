// Runs in headless Chromium, on the built site. CHROMIUM names the browser's executable.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { serve } from "./serve.js";

const scratch = mkdtempSync(join(tmpdir(), "hushstat-browser-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
const [site, files] = [await serve("docs/site"), await serve(scratch)];

afterAll(async () => {
  await browser.close();
  for (const server of [site, files]) server.close();
  rmSync(scratch, { recursive: true });
});

async function open(url) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return page;
}

test("every method of every package runs, with WebAssembly and workers", async () => {
  const contents = `
    export { builtInPlugins } from "./dist/built-in.js";
    export { runWithoutBudget } from "@hushstat/accounting";
    export { mapInWorkers } from "@hushstat/numeric";`;
  const stdin = { contents, resolveDir: resolve("packages/cli") };
  await build({ stdin, bundle: true, globalName: "hushstat", outfile: join(scratch, "library.js"), logLevel: "error" });
  writeFileSync(
    join(scratch, "library.html"),
    '<!doctype html><meta charset="utf-8"><script src="library.js"></script>',
  );
  const page = await open(`${files.origin}/library.html`);

  const outcome = await page.evaluate(`(async () => {
    const cellFor = (domain, row) =>
      domain.levels ? domain.levels[row % domain.levels.length] : domain.type === "text" ? "key " + (row % 2) : (domain.bounds?.[row % 2] ?? row);
    const ran = new Set();
    for (const { name, methods } of await hushstat.builtInPlugins()) {
      for (const method of methods.filter(({ audit }) => audit)) {
        const [{ options, pairs, table }] = method.audit(1);
        const columns = table?.domains.map((domain) => Array.from({ length: table.rows }, (_, row) => cellFor(domain, row)));
        const { value } = await hushstat.runWithoutBudget(method(options), pairs ? pairs[0][0] : table.data(columns));
        if (value !== undefined) ran.add(name.replace("@hushstat/", ""));
      }
    }
    const isWorker = await hushstat.mapInWorkers(() => () => typeof document === "undefined", null, [0, 1], { workers: 2 });
    return { ran: [...ran], isWorker };
  })()`);
  expect(outcome.ran).toEqual(
    expect.arrayContaining(["statistics", "dependence", "testing", "regression", "optim", "sketch", "graph"]),
  );
  expect(outcome.isWorker).toEqual([true, true]);
});

test("a data set answers from a File, with a filter in text, and keeps its release", async () => {
  const stdin = { contents: 'export { openDataset } from "hushstat";', resolveDir: resolve(".") };
  await build({ stdin, bundle: true, globalName: "hushstat", outfile: join(scratch, "dataset.js"), logLevel: "error" });
  writeFileSync(
    join(scratch, "dataset.html"),
    '<!doctype html><meta charset="utf-8"><script src="dataset.js"></script>',
  );
  const page = await open(`${files.origin}/dataset.html`);
  const values = await page.evaluate(`(async () => {
    const data = new File(["age\\n20\\n40\\n60\\n"], "ages.csv");
    const ages = await hushstat.openDataset({ data, columns: { age: { bounds: [0, 100] } }, budget: { epsilon: 1e6 } });
    const ask = () => ages.run({ method: "mean", x: "age", where: "age > 30", epsilon: 1e6 }, { release: "mean" });
    return [(await ask()).value, (await ask()).value];
  })()`);
  expect(values).toEqual([expect.closeTo(50, 1), values[0]]);
});

test("the playground answers on the sample and on a file, and sends nothing", async () => {
  const page = await open(`${site.origin}/playground/index.html`);
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const settled = async () => {
    await page.locator('#result[aria-busy="false"]').waitFor();
    return page.locator("#outcome").innerText();
  };
  const errorAt = async (logEpsilon) => {
    await page.locator("#epsilon").fill(logEpsilon);
    return Number(/made-up rows, expect error (\S+)/.exec(await settled())[1]);
  };

  expect(await settled()).toMatch(/histogram of age/);
  await page.locator("#method").selectOption("mean");
  expect(await errorAt("-2")).toBeGreaterThan(10 * (await errorAt("1")));
  await page.locator("#method").selectOption("two-sample-test");
  expect(await settled()).toMatch(/expect power \d+%[^]*null (not )?rejected/);

  await page.locator("#method").selectOption("mean");
  await page
    .locator("#file")
    .setInputFiles({ name: "heights.csv", mimeType: "text/csv", buffer: Buffer.from(`cm\n${"170\n".repeat(9000)}`) });
  await page.getByLabel("type of cm").selectOption("number");
  expect(await settled()).toMatch(/bounds: is required/);
  await page.getByLabel("domain of cm").fill("100, 220");
  await page.getByLabel("domain of cm").press("Tab");
  expect(await settled()).toMatch(/mean of cm[^]*\b170\b/);
  expect(requests).toEqual([]);
});

test("markup in a report's labels is shown as text", async () => {
  const label = "</svg><b>x</b>";
  const columns = { kind: { levels: [label, "<script>throw 1</script>"] } };
  writeFileSync(join(scratch, "data.csv"), `kind\n${label}\n`);
  const analyses = [{ name: label, method: "histogram", x: "kind" }];
  writeFileSync(
    join(scratch, "plan.json"),
    JSON.stringify({ data: "data.csv", columns, budget: { epsilon: 1 }, analyses }),
  );
  execFileSync(
    process.execPath,
    [resolve("packages/cli/bin/hushstat.js"), "run", "plan.json", "--report", "report.html"],
    { cwd: scratch },
  );

  const page = await open(`${files.origin}/report.html`);
  expect(await page.locator("h2").first().innerText()).toBe(label);
  expect(await page.locator("svg text").allTextContents()).toContain(label);
  expect(await page.locator("b, script").count()).toBe(0);
});
