// Builds all that the package ships: the page, the command, the library, its types and the schema.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { build } from "vite";
import buildNode from "./build-node.js";

rmSync("dist", { recursive: true, force: true });
await build({ logLevel: "warn" });
await buildNode();

const { modelJsonSchema } = await import("../dist/node/schema.js");
writeFileSync("dist/qalyx.schema.json", `${JSON.stringify(modelJsonSchema(), null, 2)}\n`);

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json"], { stdio: "inherit" });
// Node's own resolution, which most users compile under, wants a file's ending.
for (const name of readdirSync("dist/types", { recursive: true })) {
  const file = `dist/types/${name}`;
  if (name.endsWith(".d.ts"))
    writeFileSync(
      file,
      readFileSync(file, "utf8").replace(
        /(?<=(?:from |import\()")\.[^"]*/g,
        (path) => `${path}${path.endsWith(".") ? "/index" : ""}.js`,
      ),
    );
}
