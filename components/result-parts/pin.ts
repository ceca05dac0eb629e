import type { ResultOf } from "../../src/graph/queries";
import type { Workbench } from "../state/workbench";

/** Results kept as a ghost, to compare later ones with. A PSA that fails leaves its parts out. */
export interface Pin {
  readonly comparisons: ResultOf<"comparisons">;
  readonly certainty?: ResultOf<"certainty">;
  readonly plane?: ResultOf<"plane">;
  readonly acceptability?: ResultOf<"acceptability">;
}

/** Gives the base case at once, and again with its PSA unless an edit comes first. */
export async function* pinsOf(workbench: Workbench): AsyncGenerator<Pin> {
  const { session } = workbench;
  const none = (): undefined => undefined;
  const comparisons = await session.result("comparisons", {}).catch(none);
  if (!comparisons) return;
  const { shown } = workbench;
  yield { comparisons };
  const [certainty, plane, acceptability] = await Promise.all([
    session.result("certainty", {}).catch(none),
    session.result("plane", {}).catch(none),
    session.result("acceptability", {}).catch(none),
  ]);
  if (workbench.shown === shown) yield { comparisons, certainty, plane, acceptability };
}
