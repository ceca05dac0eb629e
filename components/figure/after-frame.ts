import { soon } from "../../src/engine/pool";

const waiting = new Set<() => void>();

function runNext(): void {
  requestAnimationFrame(() =>
    soon(() => {
      const [job] = waiting;
      waiting.delete(job);
      if (waiting.size > 0) runNext();
      job();
    }),
  );
}

/**
 * Runs jobs in turn, one after each frame. So numbers are painted before the charts beside them, and
 * several charts never add up to one long task.
 */
export function afterFrame(job: () => void): void {
  if (waiting.size === 0) runNext();
  waiting.add(job);
}
