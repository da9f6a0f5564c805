// Copies every package into this one, so that its tarball, or the repository itself, installs without the others.
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";

interface Manifest {
  readonly name: string;
  readonly dependencies?: Record<string, string>;
  readonly [key: string]: unknown;
}

const manifestIn = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** The command comes as its bundle, so of its modules only the list of plugins is needed. */
const TAKEN: Record<string, RegExp> = { cli: /^(internal|built-in)\./, hushstat: /^index\./ };

/** A package is installed by its own manifest, or from git by the repository's, so both must list what the copies import. */
function requireDependencies({ name, dependencies = {} }: Manifest): void {
  for (const folder of [".", "../.."]) {
    const listed = manifestIn(folder).dependencies ?? {};
    const [absent, range] =
      Object.entries(dependencies).find(([own, range]) => !own.startsWith("@hushstat/") && listed[own] !== range) ?? [];
    if (absent)
      throw new Error(
        `${name} needs "${absent}": "${range}". Add it to the dependencies of ${join("packages/hushstat", folder, "package.json")}.`,
      );
  }
}

function gather(name: string): void {
  const [source, target] = [join("..", name), join("dist/all", name)];
  const manifest = manifestIn(source);
  if (!TAKEN[name]) requireDependencies(manifest);
  const files = readdirSync(join(source, "dist"), { recursive: true, encoding: "utf8" }).filter(
    (file) => /\.(js|ts)$/.test(file) && (TAKEN[name]?.test(file) ?? true),
  );
  for (const file of files) {
    const toAll = posix.join(
      "../..",
      ...file
        .split(/[/\\]/)
        .slice(1)
        .map(() => ".."),
    );
    const text = readFileSync(join(source, "dist", file), "utf8").replace(
      /(?<=\b(?:from |import\(|import )")@hushstat\/([a-z]+)(?:\/([a-z]+))?(?=")/g,
      (_, other: string, entry: string = "index") => `${toAll}/${other}/dist/${entry}.js`,
    );
    mkdirSync(dirname(join(target, "dist", file)), { recursive: true });
    writeFileSync(join(target, "dist", file), text);
  }
  // A manifest of its own would hide the `imports` that this package lists for it.
  const { version, type, sideEffects, imports } = manifest;
  if (!imports)
    writeFileSync(join(target, "package.json"), JSON.stringify({ name: manifest.name, version, type, sideEffects }));
}

for (const folder of ["dist/all", "dist/parts"]) rmSync(folder, { recursive: true, force: true });
readdirSync("..").forEach(gather);
for (const path of ["command.js", "parts"]) cpSync(join("../cli/dist", path), join("dist", path), { recursive: true });
cpSync("../cli/bin/hushstat.js", "dist/hushstat.js");
chmodSync("dist/hushstat.js", 0o755);
