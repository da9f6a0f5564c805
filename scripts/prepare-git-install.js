// npm runs this when the repository itself is installed from git. The build gathers the command and every
// package into one folder, which the root package exports. Under pnpm, in a checkout, it does nothing.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

if (process.env.npm_config_user_agent?.startsWith("npm/") && !existsSync("packages/hushstat/dist/command.js")) {
  const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));
  // npm's settings for the outer install, such as its prefix, must not reach the inner one.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(user_agent|global|(local_)?prefix)$/i.test(name),
  );
  const settings = {
    stdio: "inherit",
    env: { ...Object.fromEntries(inherited), CI: "1" },
    shell: process.platform === "win32",
  };
  for (const script of ["install", "build"]) execFileSync("npx", ["--yes", packageManager, script], settings);
}
