// Builds docs/site: the reference and guides by TypeDoc, a method index from the registry, the plan's JSON Schema and
// the playground. Any warning fails the build.
import { build } from "esbuild";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Application, ReflectionKind, type DeclarationReflection, type ProjectReflection } from "typedoc";
import { builtInPlugins } from "../packages/cli/dist/built-in.js";
import { planJsonSchema } from "../packages/query/dist/internal.js";
import { methodIndex } from "./method-index.js";

mkdirSync("docs/generated", { recursive: true });
writeFileSync("docs/generated/methods.md", methodIndex(await builtInPlugins()));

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
    !/^Method\b/.test(String(child.type));
  for (const module of modulesOf(project))
    module.children?.filter(isHelper).forEach((child) => project.removeReflection(child));
}

const BEFORE_GROUPING = 10_000;
const typedoc = await Application.bootstrapWithPlugins();
typedoc.on(Application.EVENT_PROJECT_REVIVE, liftMainEntries, BEFORE_GROUPING);
typedoc.on(Application.EVENT_PROJECT_REVIVE, hideHelpers, BEFORE_GROUPING - 1);
const project = await typedoc.convert();
if (project) {
  // A guide goes by its title, not its file's name.
  for (const guide of project.documents ?? []) guide.name = /^# (.+)/.exec(guide.content[0].text)?.[1] ?? guide.name;
  project.childrenIncludingDocuments?.sort((first, second) => first.name.localeCompare(second.name));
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
if (!project || typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) process.exitCode = 1;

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
