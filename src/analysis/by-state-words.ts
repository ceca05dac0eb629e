// How the results by state are shown, on the page and on the command line alike.
import type { StateTable } from "./by-state";
import {
  type Display,
  effectUnits,
  formatEffect,
  formatMoney,
  formatNumber,
  formatPercent,
} from "./format";
import type { Trace } from "./occupancy";

export const NO_STATES = "The model has no working Markov or partition cell, so it has no states.";

export function measureTitle({ measure }: StateTable, display: Display): string {
  const noun = { cost: "Costs", effect: effectUnits(display), life_years: "Life years" }[measure];
  return `${noun.replace(/^./, (letter) => letter.toUpperCase())} by state`;
}

export function formatMeasure({ measure }: StateTable, value: number, display: Display): string {
  return measure === "cost" ? formatMoney(value, display) : formatEffect(value, display);
}

/** As a percentage where the cohort is one person. */
export function formatOccupancy({ amounts }: Trace, value: number, display: Display): string {
  const isShare = amounts.every(
    (states) => states.reduce((sum, [first]) => sum + first, 0) <= 1 + 1e-6,
  );
  return isShare
    ? formatPercent(value, display, 1)
    : value.toLocaleString(display.locale ?? "en", {
        minimumFractionDigits: 1,
        maximumFractionDigits: 1,
      });
}

export function yearTitle(year: number, display: Display): string {
  return `Year ${formatNumber(year, display)}`;
}
