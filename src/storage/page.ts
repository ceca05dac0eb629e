// The built page is one file, and carries its own outline so that it can write itself out again.
import { QalyxError } from "../diagnostics/diagnostic";
import { inertJson, MODEL_ID, PAGE_PARTS, PART_PREFIX } from "./page-parts";

/** The whole workbench as one HTML file, with a model file's text inside as data. */
export function pageWithModel(running: Document, title: string, modelText: string): string {
  const outline = textIn(running, PAGE_PARTS.outline);
  if (outline === undefined) {
    throw new QalyxError({
      code: "not-built",
      message: "The development server cannot make a web page.",
      remedy: 'Run Qalyx with "npm start".',
    });
  }
  const page = new DOMParser().parseFromString(outline, "text/html");
  for (const part of page.querySelectorAll(`[id^="${PART_PREFIX}"]`)) {
    part.textContent = running.getElementById(part.id)!.textContent;
  }
  const data = page.createElement("script");
  Object.assign(data, { type: "application/json", id: MODEL_ID, text: inertJson(modelText) });
  page.title = title;
  page.head.append(data);
  return `<!doctype html>\n${page.documentElement.outerHTML}\n`;
}

export function holdsModel(page: Document): boolean {
  return page.getElementById(MODEL_ID) !== null;
}

/** The text of the model file inside a page, if it has one. */
export function modelInPage(page: Document): string | undefined {
  return textIn(page, MODEL_ID);
}

/** The same from a page's file, where there is no document to parse it into. */
export function modelInHtml(html: string): string | undefined {
  const element = new RegExp(`<script [^<>]{0,100}id="${MODEL_ID}"[^<>]{0,100}>([^<]*)`, "i");
  return textOf(element.exec(html)?.[1]);
}

function textIn(page: Document, id: string): string | undefined {
  return textOf(page.getElementById(id)?.textContent);
}

function textOf(json: string | undefined): string | undefined {
  if (json === undefined) return undefined;
  try {
    const text: unknown = JSON.parse(json);
    if (typeof text === "string") return text;
  } catch {
    // Reported below.
  }
  const remedy = "Ask the sender for the file again.";
  throw new QalyxError({ code: "page-damaged", message: "The web page is damaged.", remedy });
}
