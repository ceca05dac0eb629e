import { html } from "lit";
import { showDialog } from "../common/dialogs";
import { shortcut } from "../common/keys";

const KEYS = [
  ["Type", "Replace a name, label or formula"],
  ["F2, double-click", "Edit it; on a value, F2 reaches its slider"],
  ["Enter, Tab, Esc", "Accept and move down, accept and move right, cancel"],
  ["Click a row", "In the middle of a formula, insert that cell’s name"],
  ["Tab, Ctrl+Space", "Take the suggested name; show all names"],
  ["Shift+arrows", "Select a range"],
  [`${shortcut("C")}, ${shortcut("V")}`, "Copy and paste, also to and from Excel"],
  [shortcut("D"), "Fill down"],
  [`${shortcut("Z")}, ${shortcut("Y")}`, "Undo, redo"],
  [shortcut("F"), "Find"],
  [shortcut("Enter"), "Insert a cell below"],
  ["Alt+↑, Alt+↓", "Move the selected rows"],
  ["Delete", "Empty a label or formula; on a name, delete the cell"],
  ["Drag a heading’s edge", "Resize the column; double-click to reset"],
  ["Shift+F10, right-click", "Duplicate, group, override and more"],
];

export function showKeysHelp(): void {
  void showDialog(
    "Keys in the sheet",
    (close) =>
      html`<table class="data">
          ${KEYS.map(
            ([keys, effect]) =>
              html`<tr>
                <th scope="row">${keys}</th>
                <td>${effect}</td>
              </tr>`,
          )}
        </table>
        <div class="dialog-actions"><button @click=${() => close()}>Close</button></div>`,
    "keys-help",
  );
}
