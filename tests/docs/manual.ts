import { readdirSync, readFileSync } from "node:fs";

export const DOCS = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

export const PAGES = ["README.md", ...DOCS];

export const textOf = (page) => readFileSync(page, "utf8");

const FENCED = /^ *```(\w*)\n([^]*?)^ *```$/gm;

export const blocksOf = (page) =>
  [...textOf(page).matchAll(FENCED)].map(([, language, code]) => ({ language, code }));

export const codeOf = (page, wanted) =>
  blocksOf(page).flatMap(({ language, code }) => (language === wanted ? [code] : []));

export const proseOf = (page) => textOf(page).replace(FENCED, "");
