// Fails when a package imports from its own layer or above, or when browser code imports from Node.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import typescript from "typescript";

const LAYERS = [
  ["core", "numeric"],
  ["data"],
  ["accounting"],
  ["mechanisms"],
  [
    "statistics",
    "dependence",
    "testing",
    "regression",
    "optim",
    "sketch",
    "graph",
    "survival",
    "synthetic",
    "learning",
  ],
  ["io"],
  ["federated", "sql", "audit"],
  ["query"],
  ["report"],
  ["cli"],
  ["hushstat"],
];
const NODE_ONLY = ["cli", "sql", "hushstat"];

const layerOf = (name: string): number => LAYERS.findIndex((layer) => layer.includes(name));

function problemWith(owner: string, specifier: string, file: string): string | undefined {
  const target = /^@hushstat\/([a-z]+)/.exec(specifier)?.[1];
  if (target) return layerOf(target) >= 0 && layerOf(target) < layerOf(owner) ? undefined : "is not in a lower layer";
  if (specifier.startsWith(".")) {
    return resolve(dirname(file), specifier).startsWith(resolve("packages", owner, "src"))
      ? undefined
      : "leaves the package";
  }
  const isNodeFile = NODE_ONLY.includes(owner) || /\/src\/node(\.ts$|\/)/.test(file);
  return specifier.startsWith("node:") && !isNodeFile ? "needs Node, so it belongs behind the /node export" : undefined;
}

function* importsOf(owner: string): Generator<[file: string, specifier: string]> {
  const manifest = join("packages", owner, "package.json");
  for (const name of Object.keys(JSON.parse(readFileSync(manifest, "utf8")).dependencies ?? {})) yield [manifest, name];
  const sources = join("packages", owner, "src");
  for (const name of readdirSync(sources, { recursive: true, encoding: "utf8" }).filter((each) =>
    each.endsWith(".ts"),
  )) {
    const file = join(sources, name);
    for (const { fileName } of typescript.preProcessFile(readFileSync(file, "utf8")).importedFiles)
      yield [file, fileName];
  }
}

for (const owner of readdirSync("packages")) {
  for (const [file, specifier] of importsOf(owner)) {
    const problem = problemWith(owner, specifier, file);
    if (!problem) continue;
    console.error(`${file}: ${specifier} ${problem}`);
    process.exitCode = 1;
  }
}
