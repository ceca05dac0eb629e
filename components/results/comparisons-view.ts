import { html, nothing, type TemplateResult } from "lit";
import { customElement, property } from "lit/decorators.js";
import type { Comparisons } from "../../src/analysis/comparisons";
import { capitalised, effectUnits, formatPerEffect } from "../../src/analysis/format";
import { frontierChart } from "../../src/charts/frontier";
import type { QueryState } from "../../src/graph/session";
import "../simulation/noise-note";
import { WorkbenchElement } from "../state/element";
import { Query } from "../state/query";
import { icerEntry } from "../result-parts/base-tables";
import { comparatorControl } from "../result-parts/controls";
import { chart, displayFor, panel } from "../result-parts/layout";
import { lifeYearTable } from "./life-years";
import { live } from "../result-parts/live";
import { dataTable, effect, money, numeric, strategy } from "../result-parts/table";
import { namedThresholds } from "./thresholds";

/** The base case in full: the reasons for the verdict, each pair, the frontier, other thresholds. */
@customElement("comparisons-view")
export class ComparisonsView extends WorkbenchElement {
  @property({ attribute: false }) base!: QueryState<Comparisons>;

  protected override readonly topics = ["view"] as const;
  private readonly lifeYears = new Query(this, "perLifeYear", () => ({}));
  private readonly verdicts = new Query(this, "namedVerdicts", () => ({}));

  protected override render(): TemplateResult {
    const { workbench } = this;
    return html`${live(
        workbench,
        this.base,
        (base) =>
          html`<p>${base.verdict.detail}</p>
            ${base.pairwise.length > 0 ? this.pairs(base) : nothing} ${this.frontier(base)}
            ${this.benefits(base)}`,
      )}
      <noise-note .workbench=${workbench}></noise-note>
      ${lifeYearTable(workbench, this.lifeYears.state)}
      ${namedThresholds(workbench, this.verdicts.state)}`;
  }

  private pairs({ pairwise }: Comparisons): TemplateResult {
    const display = displayFor(this.workbench);
    const titles = ["Incr. cost", `Incr. ${effectUnits(display)}`, "ICER"];
    return dataTable(this.workbench, {
      title: "Pairwise",
      controls: comparatorControl(this.workbench),
      head: ["Strategy", ...numeric(...titles, "Incr. net benefit", "Incr. net health")],
      rows: pairwise.map((pair) => {
        const { shown, value } = strategy(pair.name, display);
        return [
          { value, shown: html`${shown}<small>${capitalised(pair.meaning)}</small>` },
          money(pair.cost, display),
          effect(pair.effect, display),
          icerEntry(pair, display),
          money(pair.nmb, display),
          effect(pair.nhb, display),
        ];
      }),
    });
  }

  private frontier({ strategies }: Comparisons): TemplateResult {
    const [name, display] = ["Efficiency frontier", displayFor(this.workbench)];
    return panel(
      name,
      chart(this.workbench, name, [strategies], (options) =>
        frontierChart(strategies, display, options),
      ),
    );
  }

  private benefits({ strategies, nhb, wtp }: Comparisons): TemplateResult {
    const display = displayFor(this.workbench);
    return dataTable(this.workbench, {
      title: "Net benefit",
      head: [
        "Strategy",
        ...numeric("Net monetary benefit", `Net health benefit, ${effectUnits(display)}`),
      ],
      rows: strategies.map(({ name, nmb }, at) => [
        strategy(name, display),
        money(nmb, display),
        effect(nhb[at], display),
      ]),
      note: `At ${formatPerEffect(wtp, display)}. The highest is the best.`,
    });
  }
}
