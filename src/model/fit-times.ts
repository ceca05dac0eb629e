// Patients as a fit cell holds them, and the rules that their times obey wherever they come from.
import { type Diagnostic, type Path, QalyxError } from "../diagnostics/diagnostic";
import type { Observation } from "../stats/kaplan-meier";

/** Not `Number`, which also takes "", "0x10" and "Infinity". */
export function plainNumber(text: string): number {
  const value = /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** `who` starts the message, as in "Row 12"; `text` is the time as it was written. */
export function timeFault(
  who: string,
  text: string,
  { time, event }: Observation,
): Diagnostic | undefined {
  const fault = (what: string, remedy: string): Diagnostic => ({
    code: "bad-time",
    message: `${who} has ${what}.`,
    remedy,
  });
  if (text === "") return fault("no time", "Fill it in, or remove the patient.");
  if (Number.isNaN(time))
    return fault(
      `the time "${text.slice(0, 40)}", which is not a number`,
      "Give the time since entry to the trial, as a number alone.",
    );
  if (time < 0) return fault(`a negative time, ${text}`, "Check the dates it was worked out from.");
  if (time === 0 && event)
    return fault(
      "an event at time 0, which no curve allows",
      "Give it a short time, such as half a day, or remove the patient.",
    );
  return undefined;
}

export function eventlessArm(arm: string): Diagnostic {
  return {
    code: "no-events",
    message: `Nobody in the arm "${arm}" has the event, so no curve can be fitted to it.`,
    remedy: "Check how events are marked, or leave this arm out.",
  };
}

export function writeTimes(observations: readonly Observation[]): string {
  return observations.map(({ time, event }) => `${time}${event ? "" : "+"}`).join(" ");
}

/** Throws the first fault, at `path`. */
export function readTimes(arm: string, times: string, path: Path): Observation[] {
  const observations = (times.match(/\S+/g) ?? []).map((entry, index) => {
    const event = !entry.endsWith("+");
    const text = event ? entry : entry.slice(0, -1);
    const observation = { time: plainNumber(text), event };
    const fault = timeFault(`Patient ${index + 1}`, text, observation);
    if (fault) throw new QalyxError({ ...fault, path });
    return observation;
  });
  if (observations.some(({ event }) => event)) return observations;
  throw new QalyxError({ ...eventlessArm(arm), path });
}
