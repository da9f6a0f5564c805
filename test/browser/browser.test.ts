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

/** A page whose global `hushstat` has these exports. */
async function openBundle(name, contents, head = "") {
  const stdin = { contents, resolveDir: resolve("packages/hushstat") };
  await build({ stdin, bundle: true, globalName: "hushstat", outfile: join(scratch, `${name}.js`), logLevel: "error" });
  const html = `<!doctype html><meta charset="utf-8">${head}<script src="${name}.js"></script>`;
  writeFileSync(join(scratch, `${name}.html`), html);
  return open(`${files.origin}/${name}.html`);
}

const LIBRARY = `
  export { builtInPlugins } from "@hushstat/cli/internal";
  export { runWithoutBudget } from "@hushstat/accounting";
  export { mapInWorkers } from "@hushstat/numeric";`;

/** Runs each method in its first audit setting, and lists the packages that ran and the methods that were refused first. */
const RUN_EVERY_METHOD = `(async () => {
  const cellFor = (domain, row) =>
    domain.levels ? domain.levels[row % domain.levels.length] : domain.type === "text" ? "key " + (row % 2) : (domain.bounds?.[row % 2] ?? row);
  const [ran, refused] = [new Set(), {}];
  for (const { name, methods } of await hushstat.builtInPlugins()) {
    for (const method of methods.filter(({ audit }) => audit)) {
      const [{ options, pairs, table }] = method.audit(1);
      const columns = table?.domains.map((domain) => Array.from({ length: table.rows }, (_, row) => cellFor(domain, row)));
      const data = pairs ? pairs[0][0] : table.data(columns);
      try {
        method(options).check?.(data);
      } catch (error) {
        refused[method.id] = error.message;
        continue;
      }
      const { value } = await hushstat.runWithoutBudget(method(options), data);
      if (value !== undefined) ran.add(name.replace("@hushstat/", ""));
    }
  }
  return { ran: [...ran], refused };
})()`;

test("every method of every package runs, with WebAssembly and workers", async () => {
  const page = await openBundle("library", LIBRARY);
  const { ran, refused } = await page.evaluate(RUN_EVERY_METHOD);
  expect(ran).toEqual(
    expect.arrayContaining(["statistics", "dependence", "testing", "regression", "optim", "sketch", "graph"]),
  );
  expect(refused).toEqual({});
  const isWorker = 'hushstat.mapInWorkers(() => () => typeof document === "undefined", null, [0, 1], { workers: 2 })';
  expect(await page.evaluate(isWorker)).toEqual([true, true]);
});

test("under a policy that forbids WebAssembly, a method runs or is refused before its charge", async () => {
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'self'">`;
  // Code that the test evaluates is exempt from the policy, so the page starts the work itself.
  const page = await openBundle(
    "strict",
    `${LIBRARY}\nsetTimeout(() => (globalThis.outcome = ${RUN_EVERY_METHOD}));`,
    policy,
  );
  const { refused } = await page.evaluate("new Promise((resume) => setTimeout(() => resume(globalThis.outcome), 50))");
  expect(Object.keys(refused)).toEqual(expect.arrayContaining(["dp-mmd", "micr-lap"]));
  for (const id of ["covariance", "linear-regression", "logistic-regression", "distinct-count"])
    expect(refused).not.toHaveProperty(id);
  for (const message of Object.values(refused)) expect(message).toContain("wasm-unsafe-eval");
});

test("a data set answers from a File, with a filter in text, and keeps its release", async () => {
  const page = await openBundle("dataset", 'export { openDataset } from "./dist/index.js";');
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
