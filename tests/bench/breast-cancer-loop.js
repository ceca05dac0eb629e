// The early breast cancer model as one would write it by hand for speed: a sequential generator,
// the polar method for normals, and no checks. The comparison for simulation.bench.ts.
const [STOP_MET, STOP_ADD_ON, PROGRESSION, DEATH, END_FREE, STOP_EARLY] = [0, 1, 2, 3, 4, 5];
const [REMISSION, RECURRENCE, ONSET, ADVERSE, STOP_SECOND] = [6, 7, 8, 9, 10];

const state = Int32Array.of(1, 2, 3, 4);
const normals = new Float64Array(10);
const pending = new Float64Array(11);

/** xoshiro128** (Blackman and Vigna). */
function uniform() {
  const scaled = Math.imul(state[1], 5);
  const word = Math.imul((scaled << 7) | (scaled >>> 25), 9);
  const shifted = state[1] << 9;
  state[2] ^= state[0];
  state[3] ^= state[1];
  state[1] ^= state[2];
  state[0] ^= state[3];
  state[2] ^= shifted;
  state[3] = (state[3] << 11) | (state[3] >>> 21);
  return ((word >>> 0) + 0.5) / 4294967296;
}

function fillNormals() {
  for (let at = 0; at < normals.length;) {
    const x = 2 * uniform() - 1;
    const y = 2 * uniform() - 1;
    const radius = x * x + y * y;
    if (radius >= 1) continue;
    const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
    normals[at++] = x * scale;
    normals[at++] = y * scale;
  }
}

function poisson(mean) {
  const least = Math.exp(-mean);
  let count = 0;
  for (let product = uniform(); product > least; product *= uniform()) count++;
  return count;
}

function simulate(p, isNew, remits, otherDeath, force, totals) {
  const pace = isNew ? 1 : p.speedUp;
  const free = Math.exp(p.mEarly + p.sigma * normals[0]) / pace;
  const earlyDeath = Math.exp(p.mEarlyDeath + p.sigma * normals[1]) / pace;
  for (let event = 0; event < 11; event++) pending[event] = Infinity;
  pending[END_FREE] = free;
  if (isNew) pending[STOP_ADD_ON] = Math.exp(p.mEarly + p.sigma * normals[2]);
  let origin = Infinity;
  if (remits) {
    pending[REMISSION] = free;
    pending[RECURRENCE] = free + Math.exp(p.mEarly + p.sigma * normals[3]);
    if (pending[RECURRENCE] < Math.min(earlyDeath, otherDeath)) origin = free + pending[RECURRENCE];
  } else {
    pending[ONSET] = origin = Math.exp(p.mOnset + p.sigma * normals[4]);
    pending[END_FREE] = Math.min(free, origin);
  }
  pending[STOP_EARLY] = Math.min(
    Math.exp(p.mEarly + p.sigma * normals[5]) / pace,
    pending[END_FREE],
  );
  pending[DEATH] = Math.min(earlyDeath, otherDeath);
  if (origin < Infinity) {
    pending[DEATH] = Math.min(
      pending[DEATH],
      origin + Math.exp(p.mMetDeath + p.sigma * normals[6]),
    );
    pending[PROGRESSION] = origin + Math.exp(p.mMetStep + p.sigma * normals[7]);
    pending[STOP_MET] = origin + Math.exp(p.mMetStep + p.sigma * normals[8]);
  }

  let diseaseFree = 1,
    onEarly = 1,
    onAddOn = 1,
    onMet = 1,
    stable = 1;
  let metastatic = 0,
    onSecond = 0,
    inRemission = remits,
    adverseLeft = 0;
  let utility = p.uDiseaseFree;
  let rate = p.cEarlyCare + (isNew ? p.cNew + p.cAddOn : p.cStandard);
  let cost = 0,
    qalys = 0,
    years = 0,
    before = 0,
    factor = 1;
  for (;;) {
    let event = 0;
    for (let other = 1; other < 11; other++) if (pending[other] < pending[event]) event = other;
    const time = pending[event];
    pending[event] = Infinity;
    if (time > before) {
      const later = Math.exp(-force * time);
      const weight = (factor - later) / force;
      years += weight;
      qalys += weight * utility;
      cost += weight * rate;
      factor = later;
    }
    if (event === DEATH) break;
    if (diseaseFree) utility = onEarly ? p.uDiseaseFree : 1;
    else if (metastatic) utility = stable ? p.uStable : p.uProgressed;
    else utility = inRemission * p.uRemission;
    if (event === END_FREE || event === STOP_EARLY)
      rate = p.cEarlyCare + (isNew ? p.cNew * onEarly + p.cAddOn * onAddOn : p.cStandard * onEarly);
    else if (event >= REMISSION && event <= ONSET) rate = 0;
    else
      rate =
        p.cMetTherapy * onMet + (stable ? p.cStable : p.cProgressed) + p.cSecondLine * onSecond;

    if (event === END_FREE) diseaseFree = 0;
    else if (event === REMISSION) inRemission = 1;
    else if (event === STOP_MET) onMet = 0;
    else if (event === STOP_ADD_ON) onAddOn = 0;
    else if (event === PROGRESSION) {
      stable = 0;
      onSecond = 1;
      pending[STOP_SECOND] = time - Math.log(uniform()) / p.secondLineRate;
    } else if (event === RECURRENCE || event === ONSET) {
      inRemission = 0;
      metastatic = stable = 1;
    } else if (event === ADVERSE) {
      if (adverseLeft > 0) {
        adverseLeft--;
        pending[ADVERSE] = time;
      }
      cost += p.cAdverse * factor;
      pending[DEATH] = Math.max(pending[DEATH] - p.lifeLost, time + 0.0001);
    } else {
      if (event === STOP_EARLY) onEarly = onAddOn = 0;
      else onSecond = 0;
      const count = poisson(p.adverseRate * (time - before));
      adverseLeft = Math.max(count - 1, 0);
      if (count > 0) pending[ADVERSE] = time + 0.0001;
    }
    before = time;
  }
  totals[3 * isNew] += cost;
  totals[3 * isNew + 1] += qalys;
  totals[3 * isNew + 2] += years;
}

/** Mean cost, QALYs and life years on standard therapy, then on the new one. */
export function breastCancerLoop(inputs, patients) {
  const totals = new Float64Array(6);
  const force = Math.log1p(inputs.discount);
  const men = 0.000016 * Math.exp(50 * 0.102);
  const women = 0.0000041 * Math.exp(50 * 0.115);
  for (let patient = 0; patient < patients; patient++) {
    const male = uniform() < inputs.pMale;
    const remits = uniform() < inputs.pRemission ? 1 : 0;
    const shape = male ? 0.102 : 0.115;
    const otherDeath = Math.log(1 - (shape * Math.log(uniform())) / (male ? men : women)) / shape;
    fillNormals();
    for (let isNew = 0; isNew < 2; isNew++)
      simulate(inputs, isNew, remits, otherDeath, force, totals);
  }
  return totals.map((total) => total / patients);
}
