import { expect, test } from "vitest";
import { readModel } from "../../src/model/read";
import { EXAMPLES } from "./examples";

test.each(EXAMPLES)("%s is read", (_, text) => {
  expect(readModel(text).cells.size).toBeGreaterThan(10);
});
