// Compares the public API with the reports in api/, or rewrites them when given --write. A line that leaves a report
// is a broken promise to users.
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { commandReport, methodsReport } from "./command-report.js";

const FOLDER = "api";
const scratch = mkdtempSync(join(tmpdir(), "hushstat-api-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

function configsOf(name: string): ExtractorConfig[] {
  const projectFolder = resolve("packages", name);
  const packageJsonFullPath = join(projectFolder, "package.json");
  const entries: Record<string, { types: string }> = JSON.parse(readFileSync(packageJsonFullPath, "utf8")).exports;
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  // All of `hushstat` but its main entry is a copy of the others.
  const own = name === "hushstat" ? { ".": { types: "./dist/index.d.ts" } } : entries;
  const promised = Object.entries(own).filter(([path]) => !["./internal", "./parser"].includes(path));
  return promised.map(([path, { types }]) =>
    ExtractorConfig.prepare({
      packageJsonFullPath,
      configObjectFullPath: undefined,
      configObject: {
        projectFolder,
        mainEntryPointFilePath: join(projectFolder, types),
        // Names that `mechanisms` passes on from `data` are still its promise.
        bundledPackages: name === "mechanisms" ? ["@hushstat/data"] : [],
        newlineKind: "lf",
        compiler: {
          overrideTsconfig: { extends: resolve("tsconfig.json"), include: [], files: [join(projectFolder, types)] },
        },
        messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
        apiReport: {
          enabled: true,
          includeForgottenExports: true,
          reportFileName: name + path.slice(1).replace("/", "-"),
          reportFolder: scratch,
          reportTempFolder: join(scratch, "unused"),
        },
      },
    }),
  );
}

const configs = readdirSync("packages").flatMap(configsOf);
const additionalEntryPoints = configs.map(({ mainEntryPointFilePath }) => mainEntryPointFilePath);
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
const reports = new Map([
  ["command.md", await commandReport()],
  ["methods.md", await methodsReport()],
]);
for (const config of configs) {
  const { fileName } = config.reportConfigs[0];
  const { errorCount } = Extractor.invoke(config, {
    compilerState,
    localBuild: true,
    messageCallback: (message) => void (message.handled = message.logLevel !== ExtractorLogLevel.Error),
  });
  if (errorCount > 0) throw new Error(`The declarations behind ${fileName} have errors.`);
  const report = readFileSync(join(scratch, fileName), "utf8");
  reports.set(fileName, report.replace(/^ *\/\/ (@public.*|\(undocumented\)|\(No @packageDocumentation.*)\n/gm, ""));
}

if (process.argv.includes("--write")) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const [file, report] of reports) writeFileSync(join(FOLDER, file), report);
} else {
  const recorded = (file: string): string | undefined =>
    existsSync(join(FOLDER, file)) ? readFileSync(join(FOLDER, file), "utf8") : undefined;
  const files = new Set([...reports.keys(), ...readdirSync(FOLDER)]);
  const stale = [...files].filter((file) => recorded(file) !== reports.get(file));
  if (stale.length > 0) {
    console.error(
      `The API differs from ${stale.join(", ")}. Run "pnpm api --write" and check that the diff only adds.`,
    );
    process.exitCode = 1;
  } else console.log(`The API matches its ${files.size} reports.`);
}
