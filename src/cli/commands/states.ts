import type { Command } from "commander";
import type { ByState, StateRow, StateTable } from "../../analysis/by-state";
import {
  formatMeasure,
  formatOccupancy,
  measureTitle,
  NO_STATES,
  yearTitle,
} from "../../analysis/by-state-words";
import { type Display, strategyLabel } from "../../analysis/format";
import type { Trace } from "../../analysis/occupancy";
import { withModel } from "../model-file";
import { modelCommand, type ModelOptions } from "../options";
import { printJson, printSections, table } from "../output";

function jsonOf({ strategies, tables, occupancy: { years, chosen, traces } }: ByState): object {
  const byStrategy = <T>(values: readonly T[]): Map<string, T> =>
    new Map(values.map((value, index) => [strategies[index], value]));
  const rowOf = ({ cell, state, discounted, undiscounted }: StateRow): object => ({
    cell: cell ?? null,
    state: state ?? null,
    discounted: byStrategy(discounted),
    undiscounted: byStrategy(undiscounted),
  });
  const rowsOf = (measure: StateTable["measure"]): object[] | null =>
    tables.find((one) => one.measure === measure)?.rows.map(rowOf) ?? null;
  const occupancy = traces.flatMap(({ cell, states, amounts }) =>
    states.map(({ name }, state) => ({
      cell,
      state: name,
      amounts: byStrategy(amounts.map((all) => [...all[state]])),
    })),
  );
  return {
    cost: rowsOf("cost"),
    effect: rowsOf("effect"),
    life_years: rowsOf("life_years"),
    years,
    chosen_years: chosen.map((index) => years[index]),
    occupancy,
  };
}

function measureLines({ strategies }: ByState, measure: StateTable, display: Display): string[] {
  const labels = strategies.map((name) => strategyLabel(display, name));
  const rows = [...measure.rows, measure.total].map(({ label, discounted, undiscounted }) => [
    label,
    ...[...discounted, ...undiscounted].map((value) => formatMeasure(measure, value, display)),
  ]);
  return table(
    [measureTitle(measure, display), ...labels, ...labels.map((label) => `${label}, undiscounted`)],
    rows,
  );
}

function occupancyLines(
  { strategies, occupancy: { years, chosen } }: ByState,
  trace: Trace,
  display: Display,
): string[] {
  const rows = strategies.flatMap((name, strategy) =>
    trace.states.map(({ label }, state) => [
      state === 0 ? strategyLabel(display, name) : "",
      label,
      ...chosen.map((index) =>
        formatOccupancy(trace, trace.amounts[strategy][state][index], display),
      ),
    ]),
  );
  return table(
    [trace.label, "State", ...chosen.map((index) => yearTitle(years[index], display))],
    rows,
    [0, 1],
  );
}

function states(file: string, options: ModelOptions): Promise<void> {
  return withModel(file, options, async ({ result, display, warn, warnings }) => {
    const byState = await result("byState", {});
    const { traces, faults } = byState.occupancy;
    warn(faults);
    if (options.json) return printJson({ ...jsonOf(byState), warnings });
    printSections(
      ...byState.tables.map((measure) => measureLines(byState, measure, display)),
      ...traces.map((trace) => occupancyLines(byState, trace, display)),
      traces.length === 0 ? [NO_STATES] : [],
    );
  });
}

export function register(program: Command): void {
  modelCommand(program, "states", "give costs, effects, life years and occupancy by state").action(
    states,
  );
}
