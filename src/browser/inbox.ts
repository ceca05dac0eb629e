// Hands the graph's messages to the page. An edit brings one for each query, so those that are in are
// taken together, and rendered once.
import { soon } from "../engine/pool";
import type { FromWorker } from "./messages";

/** Edits that come closer together than this are a drag. */
const DRAG_MILLISECONDS = 100;
/** The most edits by which what is shown may trail a result that is in. */
const MOST_BEHIND = 3;

/** Calls back at the start of the next frame, or after a while in a page that paints none. */
function atNextFrame(callback: () => void): void {
  const frame = requestAnimationFrame(due);
  const timer = setTimeout(due, DRAG_MILLISECONDS);
  function due(): void {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    callback();
  }
}

/**
 * How many messages a frame of a drag takes: all before one that would replace a result unseen. That
 * waits for the next frame, whose own result may be late, so each frame has something new to show.
 */
export function takenInAFrame(waiting: readonly FromWorker[]): number {
  const newest = waiting.at(-1)?.revision ?? 0;
  const shown = new Set<number | "sheet">();
  for (const [at, message] of waiting.entries()) {
    if (message.revision <= newest - MOST_BEHIND) continue;
    if (message.type === "state" && message.sameValue) continue;
    const what = message.type === "state" ? message.id : message.type;
    if (shown.has(what)) return at;
    shown.add(what);
  }
  return waiting.length;
}

export class Inbox {
  private readonly waiting: FromWorker[] = [];
  private editedAt = [-Infinity, -Infinity];
  private isDue = false;

  constructor(private readonly receive: (message: FromWorker) => void) {}

  noteEdit(): void {
    this.editedAt = [this.editedAt[1], performance.now()];
  }

  add(message: FromWorker): void {
    this.waiting.push(message);
    this.schedule();
  }

  clear(): void {
    this.waiting.length = 0;
  }

  private schedule(): void {
    const { waiting, editedAt } = this;
    if (this.isDue || waiting.length === 0) return;
    this.isDue = true;
    const isDrag =
      Math.max(editedAt[1] - editedAt[0], performance.now() - editedAt[1]) < DRAG_MILLISECONDS;
    (isDrag ? atNextFrame : soon)(() => {
      this.isDue = false;
      let count = isDrag ? takenInAFrame(waiting) : waiting.length;
      // One by one, since a listener may stop the session, which clears the rest.
      while (count-- > 0 && waiting.length > 0) this.receive(waiting.shift() as FromWorker);
      this.schedule();
    });
  }
}
