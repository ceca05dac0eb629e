import { html, type TemplateResult } from "lit";
import { type Display, effectUnits, formatNumber, strategyLabel } from "../../src/analysis/format";
import type {
  SampleSizeStudy,
  Spread,
  StudiedSize,
  StudiedStrategy,
} from "../../src/analysis/simulation/sample-size";
import { moneyTitle, ratioTitle } from "../../src/charts/axis";
import {
  sampleSizeChart,
  STATISTICS,
  type StudiedMeasure,
  WAYS,
} from "../../src/charts/sample-size";
import type { TableValue } from "../common/clipboard";
import { select } from "../common/select";
import { chart, panel } from "../result-parts/layout";
import { copyButton, effect, type Entry, money, percent } from "../result-parts/table";
import type { Workbench } from "../state/workbench";

/** By position: which increment or strategy is tabled, and which of its measures is plotted. */
export interface Studied {
  readonly subject: number;
  readonly measure: string;
}

interface Subject {
  readonly label: string;
  readonly of: (size: StudiedSize) => Partial<StudiedStrategy>;
}

interface Measure extends StudiedMeasure {
  readonly key: string;
  readonly label: string;
  readonly entry: typeof money;
}

const STATISTIC_KEYS = Object.keys(STATISTICS) as (keyof Spread)[];

function subjectsOf(
  { noise_alone: [{ strategies, incremental }] }: SampleSizeStudy,
  display: Display,
): Subject[] {
  const label = ({ name }: { name: string }): string => strategyLabel(display, name);
  return [
    ...incremental.map((row, at): Subject => ({
      label: `${label(row)} less ${label(strategies[0])}`,
      of: (size) => size.incremental[at],
    })),
    ...strategies.map((row, at): Subject => ({
      label: label(row),
      of: (size) => size.strategies[at],
    })),
  ];
}

function measuresOf(study: SampleSizeStudy, subject: Subject, display: Display): Measure[] {
  const all = [
    ["cost", "Cost", moneyTitle("Cost", display), money],
    ["life_years", "Life years", "Life years", effect],
    ["effect", effectUnits(display), effectUnits(display), effect],
    ["icer", "ICER", ratioTitle("ICER", display), money],
    ["nmb", "Net benefit", moneyTitle("Net benefit", display), money],
  ] as const;
  return all
    .map(([key, label, title, entry]): Measure => ({
      key,
      label,
      title,
      entry,
      spreadOf: (size) => subject.of(size)[key],
    }))
    .filter(({ spreadOf }) => spreadOf(study.noise_alone[0]));
}

export function studyResults(
  workbench: Workbench,
  display: Display,
  study: SampleSizeStudy,
  chosen: Studied,
  choose: (chosen: Studied) => void,
): TemplateResult {
  const subjects = subjectsOf(study, display);
  const subject = subjects[chosen.subject] ?? subjects[0];
  const measures = measuresOf(study, subject, display);
  const measure = measures.find(({ key }) => key === chosen.measure) ?? measures[0];
  const ways = (Object.keys(WAYS) as (keyof typeof WAYS)[]).filter((way) => study[way].length > 0);
  const entries = ({ spreadOf, entry }: Measure, at: number): Entry[] =>
    ways.flatMap((way) =>
      STATISTIC_KEYS.map((key) =>
        (key === "cv" ? percent : entry)(spreadOf(study[way][at])?.[key] ?? null, display),
      ),
    );
  const rows = (): TableValue[][] => [
    [
      "Measure",
      "Patients",
      ...ways.flatMap((way) => STATISTIC_KEYS.map((key) => `${WAYS[way]}: ${STATISTICS[key]}`)),
    ],
    ...measures.flatMap((one) =>
      study.noise_alone.map(({ patients }, at) => [
        one.title,
        patients,
        ...entries(one, at).map(({ value }) => value),
      ]),
    ),
  ];
  const numberClass = (column: number): string =>
    `number ${column % STATISTIC_KEYS.length === 0 ? "edge" : ""}`;
  const table = html`<div
      class="table-box"
      role="group"
      tabindex="0"
      aria-label="Sample-size study"
    >
      <table class="data grouped">
        <thead>
          <tr>
            <th scope="col" rowspan="2">Measure</th>
            <th scope="col" rowspan="2" class="number">Patients</th>
            ${ways.map((way) => html`<th scope="colgroup" colspan="3" class="edge">${WAYS[way]}</th>`)}
          </tr>
          <tr>
            ${ways.map(() => STATISTIC_KEYS.map((key, column) => html`<th scope="col" class=${numberClass(column)}>${STATISTICS[key]}</th>`))}
          </tr>
        </thead>
        ${measures.map(
          (one) =>
            html`<tbody>
              ${study.noise_alone.map(
                ({ patients }, at) =>
                  html`<tr>
                    <th scope="row">
                      <span class=${at === 0 ? "" : "visually-hidden"}>${one.label}</span>
                    </th>
                    <td class="number">${formatNumber(patients, display)}</td>
                    ${entries(one, at).map(({ shown }, column) => html`<td class=${numberClass(column)}>${shown}</td>`)}
                  </tr>`,
              )}
            </tbody>`,
        )}
      </table>
    </div>
    <p class="hint">
      CV is the SD over the size of the mean. An ICER's mean and SD are unstable where the gain in
      effect comes near 0: go by net benefit.
    </p>`;
  return html`<div class="toolbar">
      ${select(
        "Measure plotted",
        measures.map(({ key, label }) => [key, label]),
        measure.key,
        (key) => choose({ ...chosen, measure: key }),
      )}
      <span class="hint">of</span>
      ${select(
        "Strategy or increment",
        subjects.map(({ label }, at) => [String(at), label]),
        String(subjects.indexOf(subject)),
        (at) => choose({ ...chosen, subject: Number(at) }),
      )}
    </div>
    <div class="study-charts">
      ${STATISTIC_KEYS.map((key) =>
        chart(
          workbench,
          `${STATISTICS[key]} of ${measure.label} by patients`,
          [study, subject.label],
          (size) => sampleSizeChart(study, measure, key, display, size),
        ),
      )}
    </div>
    ${panel(`Across ${formatNumber(study.replicates, display)} replicates`, table, copyButton(workbench, "Sample-size study", rows))}`;
}
