// Hues after Okabe and Ito, and Paul Tol, moved to middle lightness so that one value serves on
// white and on near-black.
const STRATEGY_COLOURS = [
  "#2b7bc4",
  "#d9640a",
  "#009e73",
  "#c566a2",
  "#a88f00",
  "#3d9fc4",
  "#8a6bd1",
  "#85858c",
];

// Neighbours differ in lightness as well as hue, since they touch in a stacked chart.
const STATE_COLOURS = [
  "#3f9f8f",
  "#d9a03c",
  "#7d6fc4",
  "#de7f8b",
  "#4a7fb5",
  "#9fae4a",
  "#a8568f",
  "#6bb5d6",
  "#b06a3b",
];

/** For what should recede: the dead, and draws that are not cost-effective. */
export const NEUTRAL_COLOUR = "#8d9199";

/** By a strategy's place in the file, so that it has one colour everywhere. */
export function strategyColour(index: number): string {
  return STRATEGY_COLOURS[index % STRATEGY_COLOURS.length];
}

export function stateColour(index: number): string {
  return STATE_COLOURS[index % STATE_COLOURS.length];
}

/** For what belongs to no one strategy, such as the value of information. */
export const ACCENT_COLOUR = "#4a7fb5";
