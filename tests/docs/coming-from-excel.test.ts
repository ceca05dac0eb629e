import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withX } from "../formula/evaluate";
import { valueOf } from "../support/models";

const PAGE = readFileSync("docs/coming-from-excel.md", "utf8");
const SECTION = PAGE.split("## Formulas that are refused")[1];
const ROWS = [...SECTION.matchAll(/^\| `(.+?)` .*\| `(.+?)` +\|$/gm)];

test("each formula that the page calls refused is an error", () => {
  const errors = ROWS.map(([, refused]) => withX(refused).compiled.get("x")!.errors.length);
  expect(errors).toEqual([1, 1, 1, 1, 1]);
});

test("each formula that it offers instead has the value worked by hand", () => {
  expect(ROWS.map(([, , offered]) => valueOf(withX(offered), "x"))).toEqual([-4, 512, 2, 0, 105]);
});
