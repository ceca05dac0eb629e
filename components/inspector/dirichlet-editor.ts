import { html, type TemplateResult } from "lit";
import { fold } from "../../src/formula/names";
import { QalyxError } from "../../src/diagnostics/diagnostic";
import { setIn } from "../../src/model/edit";
import { type NamedCall, withArgument, writeNamedCall } from "../../src/model/named-call";
import { nameProblem } from "../../src/model/naming";
import { intervalOf } from "../../src/stats/distribution";
import { argumentBox } from "./call-form";
import { adder, copyButton, partHeading } from "../editor-parts/controls";
import { editContent, type Editing, show } from "../editor-parts/editing";
import { footer, grid } from "../editor-parts/grid";

export function dirichletEditor(editing: Editing, call: NamedCall): TemplateResult {
  const { workbench, name, path, detail } = editing;
  const rows = call.args.map(([part, count]) => {
    const input = detail?.inputs.find((other) => fold(other.name) === fold(`${name}.${part}`));
    return {
      part,
      count,
      values: input ? [input.base, ...intervalOf(input.distribution)] : [null, null, null],
    };
  });
  const add = (parts: string[]): unknown =>
    editContent(editing, (model) => {
      const added = parts.reduce((grown, part) => {
        const problem = nameProblem(
          part,
          grown.args.map(([other]) => other),
        );
        if (problem) throw new QalyxError(problem);
        return withArgument(grown, part, "");
      }, call);
      return setIn(model, path, writeNamedCall(added));
    });
  const heading = (part: string): TemplateResult =>
    partHeading(editing, "part", part, (model) =>
      setIn(model, path, writeNamedCall(withArgument(call, part))),
    );
  const titles = ["Share", "Lower 95%", "Upper 95%"];
  return html`${grid(
    "Dirichlet counts",
    html`<th>Part</th>
      <th>Count</th>
      ${titles.map((title) => html`<th class="number">${title}</th>`)}`,
    rows.map(
      ({ part, values }) =>
        html`<tr>
          <th scope="row">${heading(part)}</th>
          <td class="bare">${argumentBox(editing, path, part, `Count of ${part}`)}</td>
          ${values.map((value) => html`<td class="number">${show(editing, value)}</td>`)}
        </tr>`,
    ),
  )}
  ${footer(
    adder("part", add),
    copyButton(workbench, () => [
      ["Part", "Count", ...titles],
      ...rows.map(({ part, count, values }) => [part, count, ...values]),
    ]),
  )}`;
}
