// Prints a planned loop: `k` is the cycle, `j` the step and `m` the memory. A small loop is a single
// function on locals. The parts of a large one pass values through an array of their own, `s`: V8
// knows that array's place and size, so it checks no bounds.
import { BY_CYCLE, type Node } from "../../ir/node";
import { isReduction } from "../../ir/operations";
import { SweepEmitter } from "../tunnels/emit-sweep";
import type { Sweep, Track } from "../tunnels/sweeps";
import { Branches } from "./branches";
import { Echoes } from "./echoes";
import { type Emitter, expressionOf, lastFirst, type Read, readStored } from "./emit";
import { planLoop, type Statement } from "./plan-loop";
import { type Block, inPieces } from "./schedule";

/** A shorter array would lie on V8's heap, where it can move. */
const FEWEST_SLOTS = 9;
const TUNNELS_OPENED_TOGETHER = 8;

export function emitLoop(emitter: Emitter, { nodes }: Block): string {
  const { parts, carries, sweeps, passed, keptByStep } = planLoop(nodes);
  const { layout } = emitter;
  const { cycles } = nodes[0];
  const isWhole = parts.length === 1;
  const names = new Map(nodes.map((node, index) => [node, `v${index}`]));

  // A slot lasts for the whole loop. It holds a carry's state, a passed value or an invariant.
  const [states, passing, invariants] = [0, 1, 2].map(() => new Map<Node, string>());
  let slots = 0;
  const newSlot = (): string => (isWhole ? `s${slots++}` : `s[${slots++}]`);
  function slotIn(group: Map<Node, string>, node: Node): string {
    if (!group.has(node)) group.set(node, newSlot());
    return group.get(node) as string;
  }
  const steps = new SweepEmitter(emitter, cycles, (node) => names.get(node) as string, keptByStep);
  const echoes = new Echoes(
    nodes.filter(({ varies }) => varies === BY_CYCLE),
    newSlot,
  );
  // A test may lie in another part, and a sweep reads values whatever branch they lie in.
  const branches = new Branches(
    isWhole && sweeps.length === 0
      ? parts[0].flatMap((one) => (one.kind === "value" ? one.nodes : []))
      : [],
    (node) => layout.values.has(node) || echoes.isRemembered(node),
  );

  function stores(node: Node): string {
    const name = names.get(node);
    const series = layout.values.has(node) ? `${readStored(emitter, node)}=${name};` : "";
    return passed.has(node) ? `${series}${slotIn(passing, node)}=${name};` : series;
  }

  const PRINT: Record<Statement["kind"], (statement: Statement, read: Read) => string> = {
    value({ nodes: [node] }, read) {
      const own = node.op === "carry" ? slotIn(states, node) : expressionOf(emitter, node, read);
      const code = branches.skipping(node, own, read);
      return `const ${names.get(node)}=${echoes.recalling(node, code, read)};${echoes.remembering(node, read)}${stores(node)}`;
    },
    steps: ({ nodes: own, sweep }, read) =>
      steps.sweep(sweep as Sweep, read) + own.filter(isReduction).map(stores).join(""),
    exit({ nodes: own }) {
      const kept = own.filter((member) => layout.finals.has(member));
      const lines = kept.map(
        (member) => `m[${layout.finals.get(member)}]=${slotIn(states, member)};`,
      );
      return `if(k===${cycles}){${lines.join("")}${isWhole ? "return" : ""}}`;
    },
    advance: ({ nodes: [carry] }, read) =>
      `${slotIn(states, carry)}=${read((carry.next as readonly Node[])[0])};`,
    admit: ({ sweep }, read) => steps.admit(sweep?.track as Track, read),
  };

  function printPart(part: readonly Statement[]): string {
    const computing = part.filter(({ kind }) => kind === "value" || kind === "steps");
    const local = new Set(computing.flatMap((statement) => statement.nodes));
    const read: Read = (node) => {
      if (names.has(node))
        return local.has(node) ? (names.get(node) as string) : slotIn(passing, node);
      const isInvariant = node.varies === 0 && node.value !== 0 && node.value !== 1;
      return isInvariant ? slotIn(invariants, node) : readStored(emitter, node);
    };
    return lastFirst(part, (statement) => PRINT[statement.kind](statement, read)).join("\n");
  }

  const bodies = lastFirst(parts, printPart);
  const starts = carries.map(
    (carry) =>
      `${isWhole ? "let " : ""}${slotIn(states, carry)}=${readStored(emitter, carry.args[0])};`,
  );
  starts.push(echoes.opening(isWhole ? "let " : ""));
  // Apart from the loop, so that they do not count towards its size.
  const openings = inPieces(steps.opening(sweeps), TUNNELS_OPENED_TOGETHER);
  const openers = openings.map((lines, index) => `function open${index}(m){${lines.join("\n")}}`);
  const opens = openings.map((_, index) => `open${index}(m);`);
  const loads = [...invariants].map(
    ([node, slot]) => `${isWhole ? "const " : ""}${slot}=${readStored(emitter, node)};`,
  );
  const [linker, links] = steps.lanes.linking();
  const loop = (body: string): string =>
    `${linker}${openers.join("")}return function(m){${[links, ...opens, ...loads, ...starts].join("")}\nfor(let k=0;k<=${cycles};k++){${body}}}`;
  if (isWhole) return loop(bodies[0]);
  const functions = bodies.map((body, index) => `function part${index}(m,k){${body}}\n`);
  const calls = bodies.map((_, index) => `part${index}(m,k);`);
  return `const s=new Float64Array(${Math.max(slots, FEWEST_SLOTS)});${functions.join("")}${loop(calls.join(""))}`;
}
