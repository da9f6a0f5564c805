import {
  builtInPlugins,
  checkPlan,
  describePlan,
  InputError,
  previewPlan,
  runPlan,
  type ColumnDeclaration,
} from "hushstat";
import { createRegistry, type Plugin } from "hushstat/core";
import { parseHeader } from "hushstat/io";
import { expectationText } from "hushstat/report";
import { resultHtml, STYLE } from "hushstat/report/page";
import { showColumns, type Draft } from "./columns.js";
import { byId, element } from "./dom.js";
import { chosenRoles, showRoles } from "./roles.js";
import { SAMPLE_COLUMNS, sampleFile } from "./sample.js";

const DELTA = 1e-6;
const PAUSE_MILLISECONDS = 120;

const registry = createRegistry();
let source = {
  name: "",
  bytes: new Uint8Array() as Uint8Array,
  declarations: (): Record<string, ColumnDeclaration> => ({}),
};
let latest = 0;

const chosenMethod = (): ReturnType<typeof registry.get>["method"] => registry.get(byId("method").value).method;
const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume, PAUSE_MILLISECONDS));
const chosenEpsilon = (): number => Number((10 ** Number(byId("epsilon").value)).toPrecision(2));

function planDocument(): object {
  let options: object;
  try {
    options = JSON.parse(byId("options").value.trim() || "{}");
  } catch {
    throw new InputError("options", 'must be JSON, such as { "q": 0.9 }.');
  }
  const { id, plan } = chosenMethod();
  const budget = { epsilon: chosenEpsilon(), ...(plan?.usesDelta && { delta: DELTA }) };
  return {
    data: source.name,
    columns: source.declarations(),
    budget,
    analyses: [{ method: id, ...chosenRoles(), ...options }],
  };
}

function showProblem(problem: unknown): void {
  const message = problem instanceof Error ? problem.message.replace("analyses[0].", "") : String(problem);
  byId("result").replaceChildren(element("p", { className: "verdict exposed" }, message));
  byId("error").textContent = "";
}

/** What the noise does at this size. It takes a moment, so the result is painted first. */
async function outlookText(plan: object, data: Uint8Array): Promise<string> {
  await pause();
  const { rows } = await checkPlan(plan, { data });
  const [forecast] = rows > 0 ? await previewPlan(plan, { rows }) : [];
  const expected = forecast && expectationText(forecast);
  if (!expected) return "";
  return `On ${rows} made-up rows${forecast.power === undefined ? "" : " with a real effect"}, expect ${expected}.`;
}

/** Runs after a pause, and shows only the latest request's outcome. */
async function refresh(): Promise<void> {
  const request = ++latest;
  byId("epsilon-value").textContent = String(chosenEpsilon());
  byId("result").ariaBusy = "true";
  await pause();
  if (request !== latest) return;
  try {
    const [plan, data] = [planDocument(), source.bytes];
    byId("plan").textContent = JSON.stringify(plan, null, 2);
    const { analyses } = await describePlan(plan);
    const { results } = await runPlan(plan, { data, onNotes: () => undefined });
    if (request !== latest) return;
    byId("result").innerHTML = resultHtml(results[0], analyses[0]);
    byId("error").textContent = "";
    const outlook = await outlookText(plan, data);
    if (request !== latest) return;
    byId("error").textContent = outlook;
  } catch (problem) {
    showProblem(problem);
  }
  byId("result").ariaBusy = "false";
}

function offerRoles(): void {
  const method = chosenMethod();
  byId("summary").textContent = method.summary;
  showRoles(method, source.declarations());
}

function load(name: string, description: string, bytes: Uint8Array, drafts: readonly Draft[]): void {
  source = { name, bytes, declarations: showColumns(drafts) };
  byId("source").textContent = description;
  offerRoles();
  void refresh();
}

const loadSample = (): void =>
  load("trial.csv", "Using a made-up trial of 5,000 patients.", sampleFile(), SAMPLE_COLUMNS);

async function loadFile(file: File | undefined): Promise<void> {
  if (!file) return;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { names } = await parseHeader(bytes);
  load(
    file.name,
    `Using ${file.name}.`,
    bytes,
    names.map((name) => ({ name, type: "unused" })),
  );
}

function offerMethods(plugin: Plugin): void {
  registry.use(plugin);
  const offered = plugin.methods.filter(
    (method) => method.plan && method.private !== false && !method.id.startsWith("random-dp"),
  );
  const choices = offered.map(({ id }) => element("option", { selected: id === "histogram" }, id));
  if (choices.length > 0)
    byId("method").append(element("optgroup", { label: plugin.name.replace("@hushstat/", "") }, ...choices));
}

document.head.prepend(element("style", {}, STYLE));
byId("file").addEventListener("change", () => loadFile(byId("file").files?.[0]).catch(showProblem));
byId("sample").addEventListener("click", loadSample);
byId("method").addEventListener("change", () => (byId("options").value = ""));
for (const id of ["method", "columns"]) byId(id).addEventListener("change", offerRoles);
for (const id of ["method", "columns", "roles", "options"]) byId(id).addEventListener("change", refresh);
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("epsilon").addEventListener("input", refresh);
byId("again").addEventListener("click", refresh);
builtInPlugins().then((plugins) => {
  plugins.forEach(offerMethods);
  loadSample();
}, showProblem);
