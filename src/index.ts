// The library. All that is exported here is promised for good, so it stays small.
import { nodePool } from "./engine/node-pool";
import { type QalyxModel, qalyxModel, type Settings } from "./graph/qalyx-model";
import { decodeText } from "./model/decode";

export { type Diagnostic, QalyxError } from "./diagnostics/diagnostic";
export type {
  AnalysisName,
  AnalysisOptions,
  AnalysisResult,
  QalyxModel,
  RunResults,
  Settings,
} from "./graph/qalyx-model";

/** Opens the text or bytes of a model file. Throws a QalyxError if it is not one. */
export function openModel(
  source: string | Uint8Array,
  { threads, ...settings }: Settings & { readonly threads?: number } = {},
): QalyxModel {
  return qalyxModel(
    typeof source === "string" ? source : decodeText(source),
    settings,
    nodePool(threads),
  );
}
