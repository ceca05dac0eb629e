import js from "@eslint/js";
import tseslint from "typescript-eslint";

// A folder may import only from those before it.
const LAYERS = [
  "diagnostics",
  "stats",
  "ir",
  "formula",
  "model",
  "cells",
  "engine",
  "analysis",
  "graph",
  "charts",
  "exchange",
  "storage",
  "browser",
  "cli",
];

const RUNTIME = { name: "@observablehq/runtime", message: "Only src/graph drives the runtime." };

const layerRules = LAYERS.map((layer, index) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: layer === "graph" ? [] : [RUNTIME],
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...LAYERS.slice(index + 1), "components"].join("|")})/`,
            message: "Imports point one way: see docs/architecture.md.",
          },
        ],
      },
    ],
  },
}));

export default tseslint.config(
  { ignores: ["dist", "tests/fixtures"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["src/**/*.ts", "components/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["components/**/*.ts"],
    rules: { "no-restricted-imports": ["error", { paths: [RUNTIME] }] },
  },
  ...layerRules,
);
