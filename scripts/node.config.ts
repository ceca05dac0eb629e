import { defineConfig } from "vite";
import { noticesOnce } from "./notices-once.js";

export default defineConfig({
  logLevel: "warn",
  plugins: [noticesOnce()],
  // One bundle starts several times faster than hundreds of small packages.
  ssr: { noExternal: true, external: ["jsdom"] },
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/node",
    // A command that is running may still need its chunks, so only old ones are cleared.
    emptyOutDir: false,
    rollupOptions: {
      input: {
        cli: "src/cli/main.ts",
        index: "src/index.ts",
        worker: "src/engine/node-worker.ts",
        schema: "src/model/json-schema.ts",
      },
      // Comments are most of some libraries' text, and all of it is parsed at each start.
      output: { comments: { legal: true, annotation: false, jsdoc: false } },
    },
  },
});
