// The keys of some patients, and the normal numbers that they start with. In the patients' own loop each
// would wait for the one before; here the processor works on several at once.
import { normalQuantiles } from "../../stats/normal";
import { keyPatient, patientUniform } from "../../stats/patient-random";
import { words } from "../../stats/threefry";

export const PATIENTS_AHEAD = 64;
export const MOST_SITES_AHEAD = 32;

/** Two words for each patient. */
const patientKeys = new Int32Array(2 * PATIENTS_AHEAD);
/** By patient, then site. */
const patientNormals = new Float64Array(PATIENTS_AHEAD * MOST_SITES_AHEAD);

function drawAhead(
  seed: number,
  draw: number,
  first: number,
  last: number,
  sites: Int32Array,
): void {
  const count = Math.min(PATIENTS_AHEAD, last - first + 1);
  for (let row = 0, at = 0; row < count; row++) {
    keyPatient(seed, draw, first + row);
    const low = (patientKeys[2 * row] = words[0]);
    const high = (patientKeys[2 * row + 1] = words[1]);
    for (let site = 0; site < sites.length; site++)
      patientNormals[at++] = patientUniform(low, high, sites[site], 0);
  }
  normalQuantiles(patientNormals, patientNormals, count * sites.length);
}

export const AHEAD_RUNTIME = { drawAhead, patientKeys, patientNormals };
