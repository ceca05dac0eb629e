import { defineConfig } from "vitest/config";
import { singlePage } from "./scripts/single-page.js";

export default defineConfig({
  base: "./",
  plugins: [singlePage()],
  build: { outDir: "dist/app" },
  // Browsers keep models by address, so moving to a free port would seem to lose them all.
  preview: { port: 5173, strictPort: true },
  test: { include: ["tests/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 300_000 },
});
