import type { InputsOf, OutputOf } from "../../src/browser/file-jobs";
import { attempt } from "../common/attempt";
import { bytesOf, SHEET_EXTENSIONS } from "../common/files";
import { stoppable } from "../common/stoppable";
import { openImport } from "../import";
import { openDraws } from "../results/imported-draws";
import type { Library } from "./library";

interface FileType {
  readonly extensions: readonly string[];
  open(library: Library, file: File): Promise<unknown>;
}

/** What the picker offers and a drop accepts. Any other name is tried as the first type. */
const FILE_TYPES: readonly FileType[] = [
  {
    extensions: [".yaml", ".yml", ".yaml.txt"],
    open: async (library, file) => library.openNew(await read(file, "modelFile"), "file"),
  },
  {
    extensions: [".html", ".htm"],
    open: async (library, file) => library.openNew(await read(file, "modelPage"), "page"),
  },
  {
    extensions: SHEET_EXTENSIONS,
    async open(library, file) {
      const { workbench } = library;
      const isDraws = await read(file, "holdsDraws");
      return isDraws ? openDraws(workbench, file) : openImport(workbench, library, file);
    },
  },
];

async function read<K extends "modelFile" | "modelPage" | "holdsDraws">(
  file: File,
  job: K,
): Promise<OutputOf<K>> {
  return stoppable(`Opening ${file.name}`, job, ...([await bytesOf(file)] as InputsOf<K>));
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
