import type { ResultOf } from "../../src/graph/queries";
import type { Session } from "../../src/graph/session";

/** Results kept as a ghost, to compare later ones with. A PSA that fails leaves its parts out. */
export interface Pin {
  readonly comparisons: ResultOf<"comparisons">;
  readonly certainty?: ResultOf<"certainty">;
  readonly plane?: ResultOf<"plane">;
  readonly acceptability?: ResultOf<"acceptability">;
}

export async function pinOf(session: Session): Promise<Pin | undefined> {
  const none = (): undefined => undefined;
  const [comparisons, certainty, plane, acceptability] = await Promise.all([
    session.result("comparisons", {}).catch(none),
    session.result("certainty", {}).catch(none),
    session.result("plane", {}).catch(none),
    session.result("acceptability", {}).catch(none),
  ]);
  return comparisons && { comparisons, certainty, plane, acceptability };
}
