// Shared by the page and its build, which is why it imports nothing.

/** Starts the id of each element whose text the outline leaves out: these, and the workers. */
export const PART_PREFIX = "qalyx-";
export const PAGE_PARTS = { outline: "qalyx-outline", style: "qalyx-style", code: "qalyx-code" };

/** The id of the element that holds a model file's text. */
export const MODEL_ID = "qalyx-model";

/** JSON with no "<", so that nothing in it can end the element that holds it. */
export function inertJson(text: string): string {
  return JSON.stringify(text).replaceAll("<", "\\u003c");
}
