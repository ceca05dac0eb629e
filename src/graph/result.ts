import { QalyxError } from "../diagnostics/diagnostic";
import type { QueryState } from "./session";

const STOPPED = {
  code: "stopped",
  message: "The calculation was stopped.",
  remedy: "Resume it to get a result.",
};

/** Watches until the first finished state that is not stale. */
export function finishedResult<T>(
  watch: (listener: (state: QueryState<T>) => void) => () => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const unwatch = watch(({ status, stale, value, errors }) => {
      if (status === "running" || (stale && status === "done")) return;
      queueMicrotask(() => unwatch());
      if (status === "done") resolve(value as T);
      else reject(new QalyxError(errors.length > 0 ? errors : STOPPED));
    });
  });
}
