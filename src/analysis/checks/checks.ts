import type { Cases } from "./cases";
import {
  absorbingStatesNeverShrink,
  aliveAtHorizon,
  cohortConserved,
  curvesDoNotCross,
} from "./cohorts";
import { moreDiscountingLowersTotals, noDiscountingIsUndiscounted } from "./discounting";
import type { Finding } from "./finding";
import {
  everyCellUsed,
  inputsHaveSources,
  inputsHaveUncertainty,
  sampledMeansMatch,
} from "./inputs";
import { targetsMet } from "./targets";
import { probabilitiesValid, resultsCompute } from "./validity";

export interface Check extends Finding {
  /** Stable, for programs. */
  readonly name: string;
  readonly title: string;
}

const CHECKS: readonly (readonly [name: string, title: string, run: (cases: Cases) => Finding])[] =
  [
    ["results_compute", "Results compute", resultsCompute],
    ["probabilities_valid", "Probabilities are valid", probabilitiesValid],
    ["cohort_conserved", "The cohort is conserved", cohortConserved],
    ["absorbing_states", "Absorbing states never shrink", absorbingStatesNeverShrink],
    ["zero_discounting", "A rate of 0 is undiscounted", noDiscountingIsUndiscounted],
    ["more_discounting", "More discounting lowers totals", moreDiscountingLowersTotals],
    ["curves_crossing", "Curves do not cross", curvesDoNotCross],
    ["alive_at_horizon", "Few are alive at the horizon", aliveAtHorizon],
    ["sampled_means", "Sampled means match", sampledMeansMatch],
    ["targets", "Results meet their targets", targetsMet],
    ["unused_cells", "Every cell is used", everyCellUsed],
    ["input_sources", "Inputs have sources", inputsHaveSources],
    ["input_uncertainty", "Inputs have uncertainty", inputsHaveUncertainty],
  ];

export function checksOf(cases: Cases): Check[] {
  return CHECKS.map(([name, title, run]) => ({ name, title, ...run(cases) }));
}
