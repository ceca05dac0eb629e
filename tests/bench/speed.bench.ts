// Against the first release and the two hand-written yardsticks, on one thread. Choose rows with -t.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BASELINE, baselineFolder } from "./speed/baseline";

const SPEED = "tests/reference/speed";
const LARGE = "tests/reference/large.qalyx.yaml";
const ROUNDS = Number(process.env.QALYX_ROUNDS ?? 5);

const node = (...args) =>
  execFileSync(process.execPath, args, { encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
const measure = (folder, job) =>
  JSON.parse(node("tests/bench/speed/measure.js", folder, JSON.stringify(job)));
const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 4 });
const fastest = (times) => times.toSorted((a, b) => a.elapsed - b.elapsed)[0];
const five = (formula) => [1, 2, 3, 4, 5].map(formula);

/** The two take turns, so that a slow spell of the machine falls on both. */
function inTurns(...runs) {
  const rounds = Array.from({ length: ROUNDS }, () => runs.map((run) => run()));
  return runs.map((_, at) => rounds.map((round) => round[at]));
}

const onBoth = (job) =>
  inTurns(...[baselineFolder(), "."].map((folder) => () => measure(folder, job)));

function gain(work, target, befores, afters) {
  const [before, after] = [befores, afters].map(fastest);
  // Both must give the same numbers, or the ratio means nothing.
  after.value.forEach((mean, at) =>
    expect(Math.abs(mean - before.value[at])).toBeLessThanOrEqual(1e-9 * Math.abs(mean)),
  );
  const [elapsed, processor] = ["elapsed", "processor"].map((key) =>
    figure(before[key] / after[key]),
  );
  return `${work}: ${figure(before.elapsed)} ms at ${BASELINE}, ${figure(after.elapsed)} ms here; gain ${elapsed} (target ${target}), ${processor} in processor time`;
}

function edits(name, job, targets) {
  const both = onBoth({ kind: "edits", ...job });
  const lines = Object.entries(targets).map(([key, target]) =>
    gain(
      `${name}, ${figure(job.draws)} draws, ${key === "first" ? "first run" : `edit to ${key}`}`,
      target,
      ...both.map((rounds) => rounds.map((times) => times[key])),
    ),
  );
  console.log(lines.join("\n"));
}

test("trial-to-model", () =>
  edits(
    "trial-to-model",
    {
      file: "models/trial-to-model.qalyx.yaml",
      draws: 1000,
      edits: {
        c_treatment: five((step) => `GAMMA(mean=${9000 + 100 * step}, se=900)`),
        wane_over: five((step) => String(3 + step / 4)),
      },
    },
    { first: 3, c_treatment: 15, wane_over: 3 },
  ));

// The first release cannot read this example, so its price edit is set against the small examples'.
test("oncology", () => {
  const jobs = [
    ["oncology", "list_price", five((step) => String(820 + step))],
    ["trial-to-model", "c_treatment", five((step) => `GAMMA(mean=${9000 + 100 * step}, se=900)`)],
    ["ckd", "c_ace", five((step) => String(100 + step))],
  ] as const;
  const rounds = inTurns(
    ...jobs.map(([name, cell, formulas]) => () => {
      const file = `models/${name}.qalyx.yaml`;
      const times = measure(".", { kind: "edits", file, draws: 1000, edits: { [cell]: formulas } });
      return { first: times.first.processor, edit: times[cell].processor };
    }),
  );
  const least = (at, key) => Math.min(...rounds[at].map((round) => round[key]));
  const lines = jobs.map(
    ([name, cell], at) =>
      `${name}, 1,000 draws, in processor time: first run ${figure(least(at, "first"))} ms, edit to ${cell} ${figure(least(at, "edit"))} ms; the oncology edit takes ${figure(least(0, "edit") / least(at, "edit"))} times that`,
  );
  console.log(lines.join("\n"));
});

test("large edits", () =>
  edits(
    "large",
    {
      file: LARGE,
      draws: 10_000,
      edits: {
        c_3: five((step) => `GAMMA(mean=${300 + 10 * step}, se=60)`),
        rr_b: five((step) => `LOGNORMAL(meanlog=LN(0.${65 + step}), sdlog=0.15)`),
      },
    },
    { c_3: 8, rr_b: 2.5 },
  ));

test.each([
  ["short-tunnels", 50],
  ["four-lines", 10],
])("%s", (name, target) => {
  const both = onBoth({ kind: "eachDraw", file: `${SPEED}/${name}.qalyx.yaml`, draws: 10 });
  console.log(gain(`${name}, each draw`, target, ...both));
});

function withFile(text, use) {
  const folder = mkdtempSync(join(tmpdir(), "qalyx-"));
  writeFileSync(join(folder, "model.qalyx.yaml"), text);
  try {
    return use(join(folder, "model.qalyx.yaml"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test("ageing", () => {
  const steady = readFileSync(`${SPEED}/four-lines.qalyx.yaml`, "utf8");
  const ageing = steady.replaceAll("dead: 0.002", "dead: 0.0002 * EXP(0.08 * time)");
  const both = withFile(ageing, (file) => onBoth({ kind: "eachDraw", file, draws: 10 }));
  console.log(gain("four-lines with deaths that rise with age, each draw", "none", ...both));
});

/** A draw of it is nearly all matrix. With `back`, no state can be run before the others. */
function ladder(count, back) {
  const states = Array.from({ length: count }, (_, at) => `s_${at}`);
  const each = (entry) => Object.fromEntries(states.map((state, at) => [state, entry(state, at)]));
  const rows = each((state, at) => ({
    [state]: "rest",
    ...(back && at > 0 && { [states[at - 1]]: 0.01 }),
    ...(at + 1 < count && { [states[at + 1]]: `(1 - q) * p * ${1 + at / 1000}` }),
    dead: "q",
  }));
  return JSON.stringify({
    qalyx: 1,
    strategies: ["a"],
    timeline: { horizon: 40, cycle_length: "1 / 12" },
    decision: { cost: "total", effect: "total", wtp: 1 },
    cells: {
      p: "BETA(mean=0.02, se=0.004)",
      q: "0.001 * EXP(0.08 * time)",
      chain: { markov: { start: each(() => 1), transitions: { ...rows, dead: { dead: 1 } } } },
      total: { outcome: { of: "chain", discount: "3%", per_year: each((_, at) => at + 1) } },
    },
  });
}

test.each([
  ["only onwards", false],
  ["both ways", true],
])("matrices in which people move %s", (name, back) => {
  const counts = [20, 200];
  const drawOf = (count) => () =>
    withFile(ladder(count, back), (file) => measure(".", { kind: "eachDraw", file, draws: 100 }));
  const [least, most] = inTurns(...counts.map(drawOf)).map((times) => fastest(times).elapsed);
  console.log(`Moving ${name}, ten times the states take ${figure(most / least)} times as long`);
});

test("140-floors", () => {
  const { first } = measure(".", {
    kind: "edits",
    file: `${SPEED}/140-floors.qalyx.yaml`,
    draws: 10,
  });
  expect(first.value.every(Number.isFinite)).toBe(true);
  console.log(
    `140-floors, 10 draws, first run: ${figure(first.elapsed)} ms; ${BASELINE} refuses it`,
  );
});

function share(work, unit, target, byHand, times) {
  const [loop, ours] = [Math.max(...byHand), 1000 / fastest(times).elapsed];
  return `${work}: ${figure(ours)} ${unit} a second, the yardstick ${figure(loop)}; ratio ${figure(ours / loop)} (target ${target})`;
}

test("large yardstick", () => {
  const job = { file: LARGE, draws: 20_000 };
  const firstRun = (draws) => () => ({
    elapsed: measure(".", { kind: "edits", file: LARGE, draws }).first.elapsed / draws,
  });
  const runs = {
    "with a new seed": () => measure(".", { kind: "eachDraw", ...job }),
    "opened anew, 20,000 draws": () => measure(".", { kind: "reopened", ...job }),
    "in a new process, 20,000 draws": firstRun(20_000),
    "in a new process, 200,000 draws": firstRun(200_000),
  };
  const [byHand, ...times] = inTurns(
    () => Number(node(`${SPEED}/hand-large.mjs`, String(job.draws))),
    ...Object.values(runs),
  );
  const lines = Object.keys(runs).map((name, at) =>
    share(`large from cold, ${name}`, "draws", 4, byHand, times[at]),
  );
  console.log(lines.join("\n"));
});

test("early breast cancer yardstick", () => {
  const file = "models/early-breast-cancer.qalyx.yaml";
  const [byHand, times] = inTurns(
    () => Number(/(\d+) patient-arms/.exec(node(`${SPEED}/hand-events.mjs`, "1000000"))[1]),
    () => measure(".", { kind: "eachPatient", file, patients: 300_000 }),
  );
  console.log(share("early breast cancer", "patient-arms", 0.5, byHand, times));
});
