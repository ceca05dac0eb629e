export type Direction = "up" | "down" | "left" | "right";

const ARROWS = new Map<string, Direction>([
  ["ArrowUp", "up"],
  ["ArrowDown", "down"],
  ["ArrowLeft", "left"],
  ["ArrowRight", "right"],
]);

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** A move in a grid. Tab and Enter are told apart from arrows, since they wrap and return. */
export interface Move {
  readonly direction: Direction;
  readonly by: "arrow" | "tab" | "enter";
}

export function moveOf({ key, shiftKey }: KeyboardEvent): Move | undefined {
  if (key === "Tab") return { direction: shiftKey ? "left" : "right", by: "tab" };
  if (key === "Enter") return { direction: shiftKey ? "up" : "down", by: "enter" };
  const direction = ARROWS.get(key);
  return direction && { direction, by: "arrow" };
}

/** Ctrl or ⌘, but not AltGr, which Windows reports as Ctrl and Alt. */
export function isCommand(event: KeyboardEvent): boolean {
  return event.metaKey || (event.ctrlKey && !event.altKey);
}

/** "Ctrl+Z", or "⌘Z" on a Mac. */
export function shortcut(key: string): string {
  return IS_APPLE ? `⌘${key}` : `Ctrl+${key}`;
}

/** The text that a key press starts a cell's entry with: "" where an input method supplies it. */
export function typedBy(event: KeyboardEvent): string | undefined {
  if (isCommand(event)) return undefined;
  if (event.key === "Process" || event.key === "Dead") return "";
  return [...event.key].length === 1 ? event.key : undefined;
}

/** Whether keys pressed here edit text, and so have their own undo and clipboard. */
export function isTextEntry(target: EventTarget | null): boolean {
  return (
    target instanceof HTMLElement &&
    (target.isContentEditable ||
      target.matches("textarea, input:not([type=range], [type=checkbox], [type=radio])"))
  );
}
