import { baseNoiseOf } from "../analysis/simulation/base-noise";
import { eventSummaryOf } from "../analysis/simulation/events";
import { patientPageOf, timelineOf } from "../analysis/simulation/patients";
import { psaNoiseOf } from "../analysis/simulation/psa-noise";
import { sampleSizeStudy, type StudyRequest } from "../analysis/simulation/sample-size";
import { cellNamed } from "../engine/compiled-model";
import { eventLinksOf } from "../model/simulation-edits";
import { psaQuery, query } from "./query";

/** Without a name, the model's first simulation. */
export interface OfCell {
  readonly cell?: string;
}

export const SIMULATION_QUERIES = {
  /** Monte Carlo standard errors of the base case. */
  patientNoise: query(baseNoiseOf),
  psaPatientNoise: psaQuery("finished", (context, _, run) => psaNoiseOf(context, run)),
  sampleSize: query((context, request: StudyRequest) => sampleSizeStudy(context, request)),
  events: query((context, { cell }: OfCell) => eventSummaryOf(context, cell)),
  /** It needs no computing, so it holds for a simulation with faults too. */
  eventLinks: query((context, { cell }: Required<OfCell>) => {
    const { simulation } = cellNamed(context, cell).definition.cell;
    return simulation ? eventLinksOf(simulation) : [];
  }),
  patientTimeline: query((context, { cell, patient }: OfCell & { patient: number }) =>
    timelineOf(context, cell, patient),
  ),
  /** `patientsToCsv` writes a page. */
  patientRows: query((context, { cell, page }: OfCell & { page: number }) =>
    patientPageOf(context, cell, page),
  ),
};
