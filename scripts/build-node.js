// Builds the command, the library and their worker into dist/node.
import { chmodSync, readdirSync, rmSync, statSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { build } from "vite";

const root = fileURLToPath(new URL("..", import.meta.url));
const outDir = `${root}dist/node`;
const STALE_MILLISECONDS = 3_600_000;

export default async function buildNode() {
  await build({ root, configFile: `${root}scripts/node.config.ts` });
  chmodSync(`${outDir}/cli.js`, 0o755);
  for (const name of readdirSync(`${outDir}/assets`)) {
    const file = `${outDir}/assets/${name}`;
    if (Date.now() - statSync(file).mtimeMs > STALE_MILLISECONDS) rmSync(file, { force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildNode();
