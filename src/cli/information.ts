import type { EvpiView } from "../analysis/information";
import { psaSizeOf } from "../analysis/psa-run";
import { QalyxError } from "../diagnostics/diagnostic";
import type { OpenModel } from "./model-file";

/** Runs the PSA, with its warnings, for a command that cannot do without it. */
export async function requireDraws(open: OpenModel): Promise<void> {
  if (psaSizeOf(open.model.psa).draws === 0) {
    const message = "This needs a PSA, and there are no draws.";
    throw new QalyxError({ code: "no-draws", message, remedy: "Ask for some with --draws." });
  }
  open.warn((await open.result("certainty", {})).warnings);
}

export async function informationOf(open: OpenModel): Promise<EvpiView> {
  await requireDraws(open);
  return open.result("evpi", {});
}
