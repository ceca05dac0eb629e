import { type Diagnostic, QalyxError } from "../diagnostics/diagnostic";

const DOWNLOAD = "Download the model to keep your work.";

/** What went wrong in the browser's storage, in the user's terms. */
export function storageFault(error: unknown): Diagnostic {
  if (error instanceof QalyxError) return error.diagnostics[0];
  switch ((error as Error | undefined)?.name) {
    case "QuotaExceededError":
      return {
        code: "storage-full",
        message: "This browser's storage is full.",
        remedy: `${DOWNLOAD} To make room, delete old models for good or free some disk space.`,
      };
    case "VersionError":
      return {
        code: "storage-newer",
        message: "A newer Qalyx has taken over this browser's models.",
        remedy: `${DOWNLOAD} Then open it in the newer Qalyx.`,
      };
    case "TimeoutError":
      return {
        code: "storage-busy",
        message: "This browser's storage is not answering.",
        remedy: `${DOWNLOAD} Closing other Qalyx tabs may help.`,
      };
    default:
      return {
        code: "storage-blocked",
        message: "This browser is not letting Qalyx store models.",
        remedy: `${DOWNLOAD} A private window or a setting that blocks site data can cause this.`,
      };
  }
}

export function unreadable(): QalyxError {
  return new QalyxError({
    code: "stored-unreadable",
    message: "The copy stored in this browser is missing or damaged.",
    remedy: "Look for an earlier version under Models, All models, or open a file of it.",
  });
}
