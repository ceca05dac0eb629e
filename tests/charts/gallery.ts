import { acceptability, defaultThresholds } from "../../src/analysis/acceptability";
import { convergenceOf } from "../../src/analysis/convergence";
import { evppiOf } from "../../src/analysis/evppi";
import { rankStrategies } from "../../src/analysis/frontier";
import { incrementHistogram } from "../../src/analysis/histogram";
import { inputDraws } from "../../src/analysis/input-draws";
import { planeOf } from "../../src/analysis/plane";
import { meanTotals } from "../../src/analysis/psa-summary";
import { convergenceChart } from "../../src/charts/convergence";
import { evppiChart } from "../../src/charts/evppi";
import { frontierChart } from "../../src/charts/frontier";
import { histogramChart, inputChart } from "../../src/charts/histograms";
import { occupancyChart } from "../../src/charts/occupancy";
import { planeChart } from "../../src/charts/plane";
import { acceptabilityChart, evpiChart, expectedLossChart } from "../../src/charts/thresholds";

/** Every chart of a sample, by name, as a function of the common options. */
export function gallery(sample, wtp, display, distribution?) {
  const base = sample.draw.length > 0 ? meanTotals(sample) : [];
  const plane = planeOf(sample, wtp);
  const ghost = planeOf(
    { ...sample, effect: sample.effect.map((all) => all.map((e) => 0.7 * e)) },
    wtp,
  );
  const curves = acceptability(sample, defaultThresholds(sample, wtp));
  const information = evppiOf(sample, wtp);
  const convergence = convergenceOf(sample, wtp);
  const [[name, values]] = sample.inputs;
  const years = Array.from({ length: 21 }, (_, year) => year);
  const [well, alive] = [0.14, 0.06].map((rate) => years.map((year) => Math.exp(-rate * year)));
  const states = [
    { label: "Progression-free", values: well },
    { label: "Progressed", values: alive.map((share, t) => share - well[t]) },
    { label: "Dead", values: alive.map((share) => 1 - share), dead: true },
  ];
  const chart =
    (draw, data, own = {}) =>
    (options) =>
      draw(data, display, { ...own, ...options });
  const basis = { factor: 1, label: "per person" };
  return {
    plane: chart(planeChart, plane, { base }),
    "pinned plane": chart(planeChart, plane, { base, ghost, colourBy: "cost-effectiveness" }),
    acceptability: chart(acceptabilityChart, curves, { wtp }),
    frontier: chart(frontierChart, rankStrategies(base, wtp)),
    loss: chart(expectedLossChart, curves, { wtp }),
    evpi: chart(evpiChart, curves, { wtp, basis }),
    evppi: chart(evppiChart, information, { basis }),
    "net benefit": chart(histogramChart, incrementHistogram(sample, wtp, "nmb")),
    icer: chart(histogramChart, incrementHistogram(sample, wtp, "icer")),
    convergence: chart(convergenceChart, convergence),
    "convergence of probability": chart(convergenceChart, convergence, { measure: "probability" }),
    input: chart(inputChart, inputDraws(name, values, distribution)),
    occupancy: chart(occupancyChart, { years, states }),
    "occupancy lines": chart(occupancyChart, { years, states }, { layout: "lines" }),
  };
}
