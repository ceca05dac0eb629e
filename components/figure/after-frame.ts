import { soon } from "../../src/engine/pool";

const waiting = new Set<() => void>();

/**
 * Runs a job once after the next frame, in a task of its own. So numbers are painted before the
 * charts beside them, and several charts never add up to one long task.
 */
export function afterFrame(job: () => void): void {
  if (waiting.has(job)) return;
  waiting.add(job);
  requestAnimationFrame(() =>
    soon(() => {
      waiting.delete(job);
      job();
    }),
  );
}
