// Each refusal must come in a child process with a small heap, which dies if it reads on regardless.
import { spawnSync } from "node:child_process";
import { deflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/diagnostics/limits";
import { CLI, scratchFile } from "./qalyx";

const PEAK = `data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))`;
/** Arrays of numbers lie outside the heap, and may take 1 GB before a model is refused. */
const MOST_KILOBYTES = 1_600_000;

function refusal(heap, command, name, content, ...options) {
  const args = [`--max-old-space-size=${heap}`, "--import", PEAK, CLI, command];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...args, scratchFile(name, content), ...options],
    { encoding: "utf8", timeout: 120_000, killSignal: "SIGKILL" },
  );
  expect(status, stderr.slice(0, 500)).toBe(1);
  expect(Number(stdout)).toBeLessThan(MOST_KILOBYTES);
  // One fault, in the file, with a cause and a remedy.
  expect(stderr).toMatch(new RegExp(`^error: [^\\n]*${name}.*\\. \\S.*\\.\\n$`));
  return stderr;
}

const times = (count, text, between = "") =>
  Array.from({ length: count }, (_, index) => text(index)).join(between);

function model(cells, { strategies = 2, horizon = 10, draws = 0 } = {}) {
  return `qalyx: 1
strategies: [${times(strategies, (index) => `arm_${index}`, ", ")}]
timeline: {horizon: ${horizon}}
psa: {draws: ${draws}}
decision: {cost: cost, effect: 1}
cells:
  risk: {by_strategy: {${times(Math.min(strategies, LIMITS.strategies), (index) => `arm_${index}: ${index + 1}e-4`, ", ")}}}
  ${cells}
`;
}

const chain = (states, p) => `cost: TOTAL(chain.s_0)
  chain:
    markov:
      start: {s_0: 1}
      transitions:
${times(states, (at) => `        s_${at}: {s_${at}: rest, s_${(at + 1) % states}: ${p}}\n`)}`;

const simulation = (patients, action) => `cost: people.spent
  people:
    simulation:
      patients: ${patients}
      events: {visit: {first: 1, actions: [${action}]}}
      outcomes: {spent: {per_year: 1}}`;

const table = (rows) => `cost: {table: {columns: [a], rows: [${rows}]}}`;
const cellsOf = (count, formula) =>
  `cost: 1\n${times(count, (at) => `  c_${at}: ${formula(at)}\n`)}`;
const tree = (depth) =>
  `cost: {tree: ${"{branches: {a: ".repeat(depth)}{p: 1}${"}}".repeat(depth)}}`;
const doubling = times(
  30,
  (at) => `, b_${at + 1}: &b${at + 1} {branches: {x: *b${at}, y: *b${at}}}`,
);

test.each<[string, () => string, RegExp]>([
  ["file size", () => model("cost: 1").padEnd(LIMITS.fileBytes + 1), /limit of 20 MB/],
  ["values", () => model(table("[1],".repeat(4e6))), /:8: .*500,000 names and values/],
  ["blank lines", () => model(`cost: 1${"\n".repeat(19e6)}`), /too long/],
  ["brackets", () => model(`cost: ${"[".repeat(19e6)}`), /:8: .*nested too deeply/],
  ["stray marks", () => model(`cost: [${",".repeat(2e6)}]`), /:8: .*no values between them/],
  ["dashes", () => model(`cost:\n    ${"- ".repeat(9e6)}`), /:9: .*nested too deeply/],
  [
    "aliases",
    () => model(`cost: {tree: {branches: {b_0: &b0 {p: 0}${doubling}}}}`),
    /at most 1000/,
  ],
  [
    "aliases of a list",
    () => model(table(`&r [${"1,".repeat(1e4)}]${",*r".repeat(999)}`)),
    /500,000/,
  ],
  [
    "aliases of a text",
    () => model(table(`[&r ${"a".repeat(1e6)}]${",[*r]".repeat(999)}`)),
    /20 MB in all/,
  ],
  [
    "a formula's length",
    () => model(`cost: ${"1+".repeat(1e6)}1`),
    /cell cost: .*20000 characters/,
  ],
  [
    "a formula's depth",
    () => model(`cost: ${"(".repeat(5000)}1${")".repeat(5000)}`),
    /cell cost: .*100 deep/,
  ],
  ["a tree's depth", () => model(tree(LIMITS.treeDepth + 1)), /cell cost.*100 branches deep/],
  ["cells", () => model(cellsOf(LIMITS.cells, () => 1)), /limit is 20000.*cell number 20001/],
  [
    "a label",
    () => model(`cost: {formula: 1, label: ${"a".repeat(LIMITS.textLength + 1)}}`),
    /cell cost.*32,767 characters/,
  ],
  [
    "a table's columns",
    () => model(`cost: {table: {columns: [${times(1001, (at) => `k${at}`, ", ")}]}}`),
    /cell cost.*column number 1001/,
  ],
  [
    "kinds of event",
    () =>
      model(`cost: {simulation: {events: {${times(201, (at) => `e${at}: {first: 1}`, ", ")}}}}`),
    /cell cost.*event number 201/,
  ],
  [
    "attributes",
    () => model(`cost: {simulation: {attributes: {${times(501, (at) => `a${at}: 1`, ", ")}}}}`),
    /cell cost.*attribute number 501/,
  ],
  ["strategies", () => model("cost: 1", { strategies: 201 }), /limit is 200,/],
  ["states", () => model(chain(LIMITS.states + 1, 0.1)), /cell chain.*limit is 1000,/],
  ["cycles", () => model(chain(2, 0.1), { horizon: 1e9 }), /horizon.*from 1 to 50000/],
  [
    "tunnel steps",
    () => model(chain(2, "0.1 / state_cycle"), { horizon: 10_001 }),
    /cell chain.*most is 10000/,
  ],
  ["draws", () => model("cost: 1", { draws: LIMITS.draws + 1 }), /draws.*0 to 10000000/],
  [
    "patients",
    () => model(simulation(LIMITS.patients + 1, "{end: patient}")),
    /cell people.*1 to 10000000/,
  ],
  [
    "events",
    () => model(simulation(1, "{schedule: visit, after: 0}")),
    /cell people.*100000 events/,
  ],
  [
    "draws times inputs",
    () =>
      model(
        cellsOf(100, () => "UNIFORM(min=0, max=1)"),
        { draws: LIMITS.draws },
      ),
    /draws: .*1 GB.*at most 1201923 draws/,
  ],
  [
    "states times cycles",
    () => model(chain(1000, "risk"), { horizon: 50_000 }),
    /cell chain.*1 GB/,
  ],
])("a model past the limit on %s is refused", (_, text, words) => {
  expect(refusal(256, "run", "model.yaml", text())).toMatch(words);
});

test.each<[string, () => string, RegExp]>([
  [
    "states, tunnel steps, cycles and strategies",
    () => model(chain(1000, "risk / state_cycle"), { horizon: 10_000, strategies: 200 }),
    /cell chain.*1,000,000 terms/,
  ],
  [
    "cells, cycles and strategies",
    () =>
      model(
        cellsOf(2000, (at) => `risk * time + ${at}`),
        { horizon: 50_000, strategies: 200 },
      ),
    /cell c_\d+: .*1 GB/,
  ],
])("%s, each within its limit, do not exhaust the memory together", (_, text, words) => {
  expect(refusal(768, "run", "model.yaml", text())).toMatch(words);
});

/** An archive of one part, which is as far as the reader gets. */
function workbook(xml) {
  const [name, packed] = [Buffer.from("xl/sheet.xml"), deflateRawSync(xml, { level: 1 })];
  const [local, central, end] = [Buffer.alloc(30), Buffer.alloc(46), Buffer.alloc(22)];
  local.writeUInt32LE(0x04034b50);
  local.writeUInt16LE(name.length, 26);
  central.writeUInt32LE(0x02014b50);
  central.writeUInt16LE(8, 10);
  central.writeUInt32LE(packed.length, 20);
  central.writeUInt16LE(name.length, 28);
  end.writeUInt32LE(0x06054b50);
  end.writeUInt32LE(local.length + name.length + packed.length, 16);
  return Buffer.concat([local, name, packed, central, name, end]);
}

test.each<[string, () => string | Buffer, RegExp]>([
  ["unpacked size", () => workbook(Buffer.alloc(2 * LIMITS.unpackedBytes, " ")), /50 MB/],
  ["a workbook's cells", () => workbook("<c/>".repeat(1e7)), /1,200,000 cells/],
  ["an array formula", () => workbook('<f t="array" ref="A1:XFD1048576">1</f>'), /1,200,000 cells/],
  ["columns", () => `name,value\n${"1,".repeat(1e6)}`, /:2: .*16,384 columns/],
  ["entries", () => `name,value\n${`${"1,".repeat(99)}1\n`.repeat(90_000)}`, /2,000,000 entries/],
  [
    "parameters",
    () => `name,value\n${times(20_001, (at) => `p_${at},1\n`)}`,
    /:20001: .*20,000 rows/,
  ],
  ["a table's values", () => `age,q\n${"1,2\n".repeat(100_001)}`, /:100001: .*200,000 values/],
  ["a table's columns", () => `${"1,".repeat(1001)}\n`.repeat(3), /1,000 columns/],
])("a sheet past the limit on %s is refused", (_, content, words) => {
  expect(refusal(256, "import", "sheet", content())).toMatch(words);
});

test.each<[string, string, RegExp]>([
  ["strategies", times(201, (at) => `cost_${at},effect_${at},`), /200 strategies/],
  ["numbers", `cost_a,cost_b,effect_a,effect_b${times(1e4, (at) => `,p_${at}`)}`, /125,000,000/],
])("draws past the limit on %s are refused", (_, headings, words) => {
  const text = `${headings}\n${"1,2,3,4\n".repeat(20_000)}`;
  expect(refusal(256, "analyze", "draws.csv", text, "--wtp", "1")).toMatch(words);
});
