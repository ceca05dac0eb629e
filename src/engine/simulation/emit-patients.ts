// The code that takes patients through their events. It holds a patient in locals: slots s, events'
// times e and counts n, outcomes' totals o, and discount factors d.
import { LIMITS } from "../../diagnostics/limits";
import type { Node, Plan, PlannedAction } from "../../ir/node";
import { INFINITY } from "../../ir/operations";
import { NOISE } from "../../ir/rounding";
import { SETTING } from "../../ir/simulation";
import { AHEAD_RUNTIME, PATIENTS_AHEAD } from "./draw-ahead";
import { FormulaEmitter } from "./emit-formula";

/** In the order in which a `Watcher` numbers them. */
export function stepsOf({ start, events }: Plan): PlannedAction[] {
  return [...start, ...events.flatMap(({ steps }) => steps)];
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/**
 * Sets `fall` to exp(y) − 1. For the usual small `y` its series is right to 1e-15, and a call would
 * make V8 put every number of the patient's away first.
 */
const FALL = (() => {
  const two = (n: number): string => `(${1 / factorial(n)}+y*${1 / factorial(n + 1)})`;
  const four = (n: number): string => `(${two(n)}+y2*${two(n + 2)})`;
  const series = `y+y2*(${four(2)}+y4*(${four(6)}+y4*${four(10)}))`;
  return `const y2=y*y,y4=y2*y2,fall=y2<0.25?${series}:Math.expm1(y);`;
})();

function emit(plan: Plan, watched: boolean): string {
  const { slots, events, outcomes } = plan;
  const formulas = new FormulaEmitter(plan);
  const numbers = new Map(stepsOf(plan).map((step, index) => [step, index]));
  const forces = [...new Set(outcomes.map(({ force }) => force))];
  const factorOf = (force: Node): string => `d${forces.indexOf(force)}`;
  const each = <T>(items: readonly T[], code: (item: T, index: number) => string): string =>
    items.map(code).join("");
  const tell = (call: string): string => (watched ? `watcher.${call};` : "");
  const fail = (why: string, index = 0): string =>
    `{${tell(`fail("${why}",${index},x)`)}return ${why === "runaway" ? "-" : ""}patient}`;
  // Only an event that draws needs its count.
  const counted = new Set(
    [...plan.leaves.values()].map((leaf) => leaf.type === "uniform" && leaf.event),
  );
  const totals = `[${outcomes.map((_, index) => `o${index}`)}]`;

  function effect(step: PlannedAction): string {
    const { verb, target, value } = step;
    const number = numbers.get(step);
    const done = tell(`step(${number},x)`);
    if (verb === "end") return `${done}break life;`;
    if (verb === "cancel") return `e${target}=x=${INFINITY};${done}`;
    const computed = formulas.assign("x", value);
    if (verb === "set") return `${computed}if(x!==x)${fail("value", number)}s${target}=x;${done}`;
    if (verb === "charge") {
      const factor = factorOf(outcomes[target].force);
      return `${computed}if(x-x!==0)${fail("value", number)}o${target}+=x*${factor};${done}`;
    }
    const late = `if(x>=now*${1 - NOISE})x=now;else${fail("value", number)}`;
    return `${computed}if(!(x>=now)){${late}}e${target}=x;${done}`;
  }

  function statement(step: PlannedAction): string {
    if (!step.test) return `{${effect(step)}}\n`;
    const test = `${formulas.assign("x", step.test)}if(x!==x)${fail("test", numbers.get(step))}`;
    return `{${test}if(x!==0){${effect(step)}}}\n`;
  }

  function accrual(force: Node): string {
    const [rate, factor] = [formulas.nameOf(force), factorOf(force)];
    const sums = each(outcomes, ({ force: own, perYear }, index) =>
      own !== force || perYear.value === 0
        ? ""
        : `{${formulas.assign("x", perYear)}if(x-x!==0)${fail("rate", index)}o${index}+=x*years}`,
    );
    const fall = `const y=-${rate}*years;${FALL}years=-${factor}*fall/${rate};${factor}+=${factor}*fall`;
    return `{let years=next-now;if(${rate}!==0){${fall}}${sums}}\n`;
  }

  const life = `
const ahead=(patient-first)&${PATIENTS_AHEAD - 1};
if(ahead===0)drawAhead(p${SETTING.seed},p${SETTING.draw},patient,last,sites);
const key0=patientKeys[2*ahead],key1=patientKeys[2*ahead+1];
let now=0,previous=0,x=0;
${each(slots, (_, index) => `let s${index}=0;`)}
${each(events, (_, index) => `let e${index}=${INFINITY},n${index}=0;`)}
${each(outcomes, (_, index) => `let o${index}=0;`)}
${each(forces, (force) => `let ${factorOf(force)}=1;`)}
${tell("begin(patient)")}
${each(plan.start, statement)}
life:for(let count=1;;count++){
let next=lastMoment,event=-1;
${each(events, (_, index) => `if(e${index}<next){next=e${index};event=${index}}`)}
if(event<0){next=horizon;if(next===${INFINITY})${fail("endless")}}
if(next>now){${each(forces, accrual)}}
previous=now;now=next;
${tell(`event(event,now,${totals})`)}
if(event<0)break;
if(count>${LIMITS.eventsPerPatient})${fail("runaway")}
switch(event){
${each(events, ({ steps }, index) => `case ${index}:e${index}=${INFINITY};${counted.has(index) ? `n${index}++;` : ""}${each(steps, statement)}break;\n`)}
}}
${tell(`end(${totals})`)}
${each(outcomes, (_, index) => `rows[row++]=o${index};`)}`;

  const callees = [...Object.keys(AHEAD_RUNTIME), "inPlace", ...formulas.callees];
  return `"use strict";const{${callees}}=runtime;
const sites=Int32Array.of(${[...formulas.sitesAhead.keys()]});
return function(m,addresses,first,last,rows,watcher){
${each(plan.scalars, (_, index) => `const p${index}=m[addresses[0]+${index}];`)}
${each(plan.lists, (_, index) => `const l${index}=addresses[${index + 1}];`)}
const horizon=p${SETTING.horizon},lastMoment=horizon*${1 - NOISE};
for(let patient=first,row=0;patient<=last;patient++){${life}}
return 0}`;
}

const sources = [new WeakMap<Plan, string>(), new WeakMap<Plan, string>()];

/** The source of a `PatientLoop`. A watched one gives the same numbers, and tells of each step. */
export function patientSource(plan: Plan, watched = false): string {
  const written = sources[Number(watched)];
  if (!written.has(plan)) written.set(plan, emit(plan, watched));
  return written.get(plan) as string;
}
