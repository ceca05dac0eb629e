import { expect, test } from "vitest";
import { compiled, psaOf } from "../support/models";

const ROUNDS = 3;
const WANED = "WANE_HR(fitted, hr, 2, 7)";
const CURVES = {
  "a log-logistic with a hazard ratio": "APPLY_HR(fitted, hr)",
  "with waning": WANED,
  "cure, with a life table added": `ADD_HAZARDS(APPLY_CURE(${WANED}, 0.2), background)`,
  "waning, floored at a life table": `FLOOR_HAZARD(${WANED}, background)`,
};

const modelWith = (os: string) =>
  compiled({
    strategies: ["usual", "drug"],
    timeline: { horizon: 40, cycle_length: "1/12" },
    decision: { cost: "1000 * years", effect: "years", wtp: 1 },
    cells: {
      life: {
        table: {
          columns: ["age", "rate"],
          rows: Array.from({ length: 101 }, (_, age) => [age, 5e-5 * Math.exp(0.09 * age)]),
        },
      },
      background: "CURVE.LIFE_TABLE(ages=life.age, rates=life.rate, age=60)",
      scale: "LOGNORMAL(meanlog=1, sdlog=0.1)",
      fitted: "CURVE.LOGLOGISTIC(shape=1.5, scale=scale)",
      hr: { by_strategy: { usual: 1, drug: "LOGNORMAL(meanlog=-0.5, sdlog=0.1)" } },
      os,
      patients: { partition: { states: { alive: "os", dead: "rest" } } },
      years: { outcome: { of: "patients", per_year: { alive: 1 } } },
    },
  });

test("1,000 draws of 480 cycles, by how the curve is built", async () => {
  const lines = [];
  let plain;
  for (const [label, formula] of Object.entries(CURVES)) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      const start = process.cpuUsage();
      const { sample } = await psaOf(modelWith(formula), { draws: 1000 });
      const { user, system } = process.cpuUsage(start);
      times.push((user + system) / 1000);
      expect(sample.effect[0]).toHaveLength(1000);
    }
    const best = Math.min(...times);
    plain ??= best;
    lines.push(
      `  ${label}: ${Math.round(best)} ms (${(best / plain).toFixed(1)} times); first ${Math.round(times[0])} ms`,
    );
  }
  console.log(
    [`Processor time to compile and run 1,000 draws, best of ${ROUNDS}`, ...lines].join("\n"),
  );
});
