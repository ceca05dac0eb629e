import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { QalyxError } from "../../src/diagnostics/diagnostic";
import { LIMITS } from "../../src/diagnostics/limits";
import { packFragment, unpackFragment } from "../../src/storage/link";
import { fixture, SOURCE } from "./models";

const SAMPLE = fixture("link-1.txt").trim();

const outcome = (fragment: string) =>
  unpackFragment(fragment).catch((error) => {
    expect(error).toBeInstanceOf(QalyxError);
    return error.diagnostics[0].code;
  });

test("a link of version 1 stays readable", async () => {
  expect(await unpackFragment(SAMPLE)).toBe(SOURCE);
});

test("any text survives a link", async () => {
  const property = fc.asyncProperty(fc.string({ unit: "grapheme" }), async (text) => {
    const { hash } = new URL(`https://example.org/${await packFragment(SOURCE + text)}`);
    expect(await unpackFragment(hash)).toBe(SOURCE + text);
  });
  await fc.assert(property, { seed: 1 });
});

test("a link cut anywhere says so", async () => {
  for (let end = "#model=".length; end < SAMPLE.length; end++) {
    expect(await outcome(SAMPLE.slice(0, end))).toBe("link-cut");
  }
});

test("a changed character never gives another model", async () => {
  const places = fc.integer({ min: "#model=".length, max: SAMPLE.length - 1 });
  const property = fc.asyncProperty(places, fc.string({ maxLength: 2 }), async (at, text) => {
    const result = await outcome(SAMPLE.slice(0, at) + text + SAMPLE.slice(at + 1));
    expect([SOURCE, "link-cut", "link-damaged", "newer-format"]).toContain(result);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("line breaks and punctuation from an email are ignored", async () => {
  expect(await outcome(`${SAMPLE.slice(0, 40)}%0D%0A${SAMPLE.slice(40)}).`)).toBe(SOURCE);
});

test("a newer link, and one that unpacks past the limit, are refused", async () => {
  expect(await outcome("#model=2.abc")).toBe("newer-format");
  const data = gzipSync(Buffer.alloc(LIMITS.fileBytes * 2, "a")).toString("base64url");
  await expect(unpackFragment(`#model=1.${data.length}.${data}`)).rejects.toThrow(/unpacks to/);
});
