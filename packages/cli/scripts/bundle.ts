// Bundles the command. Node takes several times longer to find and load the packages' many small files than to run a
// small plan. Each `import()` becomes a file of its own, so a run still loads only what it needs.
import { build } from "esbuild";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly peerDependencies?: Record<string, string>;
}

const manifestIn = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

function licenceOf(folder: string): string {
  const { name, version, license } = manifestIn(folder);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8"));
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

const ours = readdirSync("node_modules/@hushstat").map((name) => manifestIn(join("node_modules/@hushstat", name)));

rmSync("dist/parts", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { command: "dist/main.js" },
  outdir: "dist",
  chunkNames: "parts/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  mainFields: ["module", "main"],
  // Its build for Node is CommonJS, whose names a split bundle cannot import.
  alias: { yaml: resolve("node_modules/yaml/browser/index.js") },
  // The drivers are the user's to install.
  external: ours.flatMap(({ peerDependencies = {} }) => Object.keys(peerDependencies)),
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
  // Names stay, so that a stack trace means something.
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  logLevel: "warning",
});

const borrowed = Object.keys(metafile.inputs).flatMap(
  (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
);
// A name that starts with LICENSE would stop pnpm from packing our own licence.
writeFileSync(
  "dist/parts/NOTICES.txt",
  [...new Set(borrowed)]
    .sort()
    .map(licenceOf)
    .join(`\n${"-".repeat(80)}\n`),
);
