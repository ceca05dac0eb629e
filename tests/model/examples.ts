import { readdirSync, readFileSync } from "node:fs";

/** The text of every example model, by file. */
export const EXAMPLES = [
  ...readdirSync("models")
    .filter((file) => file.endsWith(".qalyx.yaml"))
    .map((file) => `models/${file}`),
  "tests/reference/large.qalyx.yaml",
].map((file): [string, string] => [file, readFileSync(file, "utf8")]);
