// Builds the command, the library and their worker into dist/node.
import { chmodSync, readdirSync, rmSync, statSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { build } from "vite";

const root = fileURLToPath(new URL("..", import.meta.url));
const outDir = `${root}dist/node`;
const STALE_MILLISECONDS = 3_600_000;

export default async function buildNode() {
  await build({
    root,
    configFile: false,
    logLevel: "warn",
    // One bundle starts several times faster than hundreds of small packages.
    ssr: { noExternal: true, external: ["jsdom"] },
    build: {
      ssr: true,
      target: "node20",
      outDir,
      // A command that is running may still need its chunks, so only old ones are cleared.
      emptyOutDir: false,
      rollupOptions: {
        input: {
          cli: "src/cli/main.ts",
          index: "src/index.ts",
          worker: "src/engine/node-worker.ts",
          schema: "src/model/json-schema.ts",
        },
      },
    },
  });
  chmodSync(`${outDir}/cli.js`, 0o755);
  for (const name of readdirSync(`${outDir}/assets`)) {
    const file = `${outDir}/assets/${name}`;
    if (Date.now() - statSync(file).mtimeMs > STALE_MILLISECONDS) rmSync(file, { force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildNode();
