// Compiles each assembly/NAME.ts of the package in which it runs to WebAssembly, and inlines it as
// src/wasm/NAME.generated.ts.
import asc from "assemblyscript/asc";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";

const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory", "--use", "abort="];

mkdirSync("src/wasm", { recursive: true });
for (const file of readdirSync("assembly").filter((name) => name.endsWith(".ts"))) {
  const { error, stderr } = await asc.main([`assembly/${file}`, "--outFile", "kernel.wasm", ...FLAGS], {
    writeFile(_name, contents) {
      const source = `export const binary: string = "${Buffer.from(contents).toString("base64")}";\n`;
      writeFileSync(`src/wasm/${file.replace(/\.ts$/, ".generated.ts")}`, source);
    },
  });
  if (error) throw new Error(`${file} does not compile:\n${stderr.toString()}`);
}
