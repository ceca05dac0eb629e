import { defineConfig } from "vitest/config";
import { noticesOnce } from "./scripts/notices-once.js";
import { singlePage } from "./scripts/single-page.js";

export default defineConfig(({ mode }) => ({
  base: "./",
  plugins: [noticesOnce(), singlePage()],
  worker: { plugins: () => [noticesOnce()] },
  build: { outDir: "dist/app" },
  // Browsers keep models by address, so moving to a free port would seem to lose them all.
  preview: { port: 5173, strictPort: true },
  test: {
    include: [mode === "bench" ? "tests/bench/*.bench.ts" : "tests/**/*.test.ts"],
    // Benchmarks must have the machine to themselves.
    fileParallelism: mode !== "bench",
    // npm test and npm run bench build the page once; a test that is run alone builds its own.
    env: mode === "test" ? {} : { QALYX_APP: "dist/app" },
    globalSetup: "scripts/build-node.js",
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
}));
