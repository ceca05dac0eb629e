import { comparisonsOf } from "../analysis/comparisons";
import { certaintyOf, curvesViewOf, planeViewOf } from "../analysis/psa-views";
import { psaQuery, query } from "./query";

export const RESULT_QUERIES = {
  comparisons: query(comparisonsOf),
  certainty: psaQuery("growing", (context, _, run) => certaintyOf(context, run)),
  plane: psaQuery("growing", (context, _, { sample }) => planeViewOf(context, sample)),
  acceptability: psaQuery("growing", (context, _, { sample }) => curvesViewOf(context, sample)),
};
