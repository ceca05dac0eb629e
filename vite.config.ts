import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { noticesOnce } from "./scripts/notices-once.js";
import { singlePage } from "./scripts/single-page.js";

/** Left out of the quick tier: what needs a browser, a spreadsheet or an install, and the longest runs. */
const SLOW = [
  "tests/{browser,cli,compatibility,fuzz,models}/**",
  "tests/docs/commands.test.ts",
  "tests/excel/against-calc.test.ts",
  "tests/formula/varying-curves.test.ts",
  // It mocks a module, which files that share their modules cannot do.
  "tests/graph/budget.test.ts",
  "tests/exchange/{report,xlsx-file}.test.ts",
  "tests/report/**",
  "tests/export/{recalculation,varying-curves,layout,charts,scenarios}.test.ts",
  "tests/export/{dimensions,flexible-curves,language,workbook}.test.ts",
  "tests/{budget,cohorts,workbook}/export.test.ts",
  "tests/{budget,calibration}/whole.test.ts",
  "tests/{dimensions,workbook}/commands.test.ts",
  "tests/exchange/{book-model,import}/round-trip.test.ts",
  "tests/components/edit-sequences.test.ts",
  "tests/merge/properties.test.ts",
  "tests/value/severity.test.ts",
  "tests/engine/{interpreter,tunnels}.test.ts",
];

export default defineConfig(({ mode }) => ({
  base: "./",
  plugins: [noticesOnce(), singlePage()],
  worker: { plugins: () => [noticesOnce()] },
  build: { outDir: "dist/app" },
  // Browsers keep models by address, so moving to a free port would seem to lose them all.
  preview: { port: 5173, strictPort: true },
  test: {
    include: [mode === "bench" ? "tests/bench/*.bench.ts" : "tests/**/*.test.ts"],
    exclude: mode === "quick" ? SLOW : [],
    // Loading the source afresh for each file would be a third of the quick tier's time.
    isolate: mode !== "quick",
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Benchmarks must have the machine to themselves.
    fileParallelism: mode !== "bench",
    // npm test and npm run bench build once beforehand; a test that is run alone builds its own.
    env: mode === "test" ? {} : { QALYX_APP: "dist/app" },
    globalSetup: mode === "built" || mode === "bench" ? [] : "scripts/build-node.js",
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
}));
