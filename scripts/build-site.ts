// Builds docs/site: the reference and guides by TypeDoc, a method index from the registry, the plan's JSON Schema and
// the playground. Any warning, broken link or option without a description fails the build.
import { build } from "esbuild";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Application, PageEvent, ReflectionKind, type DeclarationReflection, type ProjectReflection } from "typedoc";
import { builtInPlugins } from "../packages/cli/dist/built-in.js";
import { planJsonSchema } from "../packages/query/dist/internal.js";
import { brokenLinks } from "./site/broken-links.js";
import { groupGuides } from "./site/guide-groups.js";
import { methodIndex } from "./site/method-index.js";
import { describeMethods, undescribedOptions } from "./site/method-pages.js";

const plugins = await builtInPlugins();
mkdirSync("docs/generated", { recursive: true });
writeFileSync("docs/generated/methods.md", methodIndex(plugins));

const modulesOf = (project: ProjectReflection): DeclarationReflection[] =>
  project.getReflectionsByKind(ReflectionKind.Module) as DeclarationReflection[];

/** In a package with several entries, the main one is a module without a name. Its exports belong on the package's page. */
function liftMainEntries(project: ProjectReflection): void {
  for (const module of modulesOf(project))
    if (module.name === "") project.mergeReflections(module, module.parent as DeclarationReflection);
}

const guides = [
  "README.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
  ...readdirSync("packages").map((name) => `packages/${name}/README.md`),
];
const taught = new Set(
  guides.filter((path) => path.endsWith(".md")).flatMap((path) => readFileSync(path, "utf8").match(/\w+/g) ?? []),
);

const methodPages = new Set<unknown>();

/** A released helper stays exported for good, but only methods and what a guide or a comment points to get a page. */
function hideHelpers(project: ProjectReflection): void {
  for (const module of modulesOf(project))
    if (["internal", "parser"].includes(module.name)) project.removeReflection(module);
  const parts = Object.values(project.reflections).flatMap(({ comment }) => comment?.summary ?? []);
  const linked = new Set(parts.flatMap(({ kind, text }) => (kind === "inline-tag" ? text.split(/\W/)[0] : [])));
  const isHelper = (child: DeclarationReflection): boolean =>
    child.kindOf([ReflectionKind.Function, ReflectionKind.Class, ReflectionKind.Variable]) &&
    !taught.has(child.name) &&
    !linked.has(child.name) &&
    !methodPages.has(child);
  for (const module of modulesOf(project))
    module.children?.filter(isHelper).forEach((child) => project.removeReflection(child));
}

const BEFORE_GROUPING = 10_000;
const typedoc = await Application.bootstrapWithPlugins();
typedoc.on(Application.EVENT_PROJECT_REVIVE, liftMainEntries, BEFORE_GROUPING);
typedoc.on(
  Application.EVENT_PROJECT_REVIVE,
  (project) => {
    for (const page of describeMethods(project, plugins)) methodPages.add(page);
    hideHelpers(project);
    // Each package was grouped by itself, with the helpers in. TypeDoc groups anew whatever has no groups.
    for (const module of modulesOf(project)) delete module.groups;
  },
  BEFORE_GROUPING - 1,
);
typedoc.renderer.on(PageEvent.END, (page) => {
  // TypeDoc copies a navigation link as it stands, whatever the depth of the page.
  const toRoot = "../".repeat(page.url.split("/").length - 1);
  page.contents = page.contents?.replaceAll('href="playground/', `href="${toRoot}playground/`);
  if (methodPages.has(page.model)) page.contents = page.contents?.replace("<h1>Variable ", "<h1>");
});
const project = await typedoc.convert();
if (project) {
  for (const { name } of groupGuides(project)) typedoc.logger.warn(`The README does not list the guide "${name}".`);
  for (const option of undescribedOptions(plugins)) typedoc.logger.warn(`The option ${option} has no description.`);
  typedoc.validate(project);
  // TypeDoc's own check also wants a comment on each inferred option, which its schema describes instead.
  for (const module of modulesOf(project)) {
    const bare = module.children?.filter(
      (child) => !child.kindOf(ReflectionKind.Reference) && !child.comment && !child.signatures?.[0].comment,
    );
    for (const child of bare ?? []) typedoc.logger.warn(`${child.getFriendlyFullName()} has no doc comment.`);
  }
  await typedoc.generateOutputs(project);
}

await build({
  entryPoints: ["docs/playground/playground.ts"],
  outdir: "docs/site/playground",
  bundle: true,
  minify: true,
  logLevel: "warning",
});
for (const file of ["index.html", "playground.css"])
  copyFileSync(`docs/playground/${file}`, `docs/site/playground/${file}`);
writeFileSync("docs/site/plan.schema.json", `${JSON.stringify(planJsonSchema(), null, 2)}\n`);

for (const link of brokenLinks("docs/site")) typedoc.logger.warn(`A link leads nowhere in ${link}`);
if (!project || typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) process.exitCode = 1;
