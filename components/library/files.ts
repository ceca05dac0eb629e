import { QalyxError } from "../../src/diagnostics/diagnostic";
import { decodeText } from "../../src/model/decode";
import { modelInPage } from "../../src/storage/page";
import { bytesOf, SHEET_EXTENSIONS } from "../common/files";
import { openImport } from "../import";
import type { Library } from "./library";
import { contentOf } from "./templates";
import { attempt } from "./attempt";

interface FileType {
  readonly extensions: readonly string[];
  open(library: Library, file: File): Promise<unknown>;
}

/** What the picker offers and a drop accepts. Any other name is tried as the first type. */
const FILE_TYPES: readonly FileType[] = [
  {
    extensions: [".yaml", ".yml", ".yaml.txt"],
    open: async (library, file) => library.openNew(contentOf(await textOf(file)), "file"),
  },
  {
    extensions: [".html", ".htm"],
    async open(library, file) {
      // A parsed document runs and loads nothing.
      const text = modelInPage(new DOMParser().parseFromString(await textOf(file), "text/html"));
      if (text !== undefined) return library.openNew(contentOf(text), "page");
      const remedy = "Choose a page made with Share, or a .qalyx.yaml file.";
      throw new QalyxError({ code: "not-a-model", message: "This page holds no model.", remedy });
    },
  },
  {
    extensions: SHEET_EXTENSIONS,
    open: (library, file) => openImport(library.workbench, library, file),
  },
];

async function textOf(file: File): Promise<string> {
  const bytes = await bytesOf(file);
  const text = decodeText(bytes);
  // Windows line ends are put back, or saving would change every line.
  const isWindows = /^[^\n]*\r\0?\n/.test(new TextDecoder("latin1").decode(bytes.slice(0, 4096)));
  return isWindows ? text.replaceAll("\n", "\r\n") : text;
}

async function openFiles(library: Library, files: readonly File[]): Promise<void> {
  for (const file of files) {
    const name = file.name.toLowerCase();
    const type = FILE_TYPES.find(({ extensions }) => extensions.some((end) => name.endsWith(end)));
    await attempt(`Could not open ${file.name}`, () => (type ?? FILE_TYPES[0]).open(library, file));
  }
}

export function pickFiles(library: Library): void {
  const input = document.createElement("input");
  input.type = "file";
  input.multiple = true;
  input.accept = FILE_TYPES.flatMap(({ extensions }) => extensions).join();
  input.addEventListener("change", () => void openFiles(library, [...input.files!]));
  input.click();
}

/** Opens files dropped anywhere on the page, unless an element has taken the drop for itself. */
export function acceptDrops(library: Library): void {
  const hasFiles = (event: DragEvent): boolean => !!event.dataTransfer?.types.includes("Files");
  const invite = (on: boolean): boolean => document.body.classList.toggle("dropping", on);
  addEventListener("dragover", (event) => {
    if (invite(hasFiles(event) && !event.defaultPrevented)) event.preventDefault();
  });
  addEventListener("dragleave", (event) => event.relatedTarget ?? invite(false));
  addEventListener("drop", (event) => {
    invite(false);
    if (!hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    // A dialog left open would be about the model that the file replaces on screen.
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    void openFiles(library, [...event.dataTransfer!.files]);
  });
}
