// A loop over cycles, with inner loops over tunnel steps. A small one is a single function on
// locals; a large one is cut into parts that pass values through an array of their own, `s`. V8
// knows that array's place and size, so it checks no bounds.
import { BY_STEP, type Node } from "../ir/node";
import { type Emitter, expressionOf, type Read, readStored } from "./emit";
import { closeTogether } from "./locality";
import { type Block, inPieces, isTransient, MOST_NODES } from "./schedule";

/** `steps` is an inner loop; `exit` ends the last cycle; `advance` moves carries on to the next. */
interface Statement {
  readonly kind: "value" | "steps" | "exit" | "advance";
  readonly nodes: readonly Node[];
}

/** A shorter array would lie on V8's heap, where it can move. */
const FEWEST_SLOTS = 9;

const isReduction = ({ op }: Node): boolean => op === "stepSum" || op === "stepOfError";

/** What reads a sum over steps, or a neighbouring step, waits for the inner loop to end. */
function statementsOf(nodes: readonly Node[]): Statement[] {
  const ready = new Map<Node, number>();
  const levels: { values: Node[]; steps: Node[] }[] = [];
  for (const node of nodes) {
    let level = node.op === "tunnelEnd" ? (ready.get(node.args[0]) ?? 0) + 1 : 0;
    for (const arg of node.args) level = Math.max(level, ready.get(arg) ?? 0);
    ready.set(node, isReduction(node) ? level + 1 : level);
    levels[level] ??= { values: [], steps: [] };
    levels[level][isTransient(node) || isReduction(node) ? "steps" : "values"].push(node);
  }
  const members = nodes.filter(({ next }) => next);
  const grouped = (kind: Statement["kind"], all: readonly Node[], size: number): Statement[] =>
    inPieces(all, size).map((piece) => ({ kind, nodes: piece }));
  return [
    ...levels.flatMap(({ values, steps }) => [
      ...grouped("value", values, 1),
      ...grouped("steps", steps, MOST_NODES / 4),
    ]),
    ...grouped("exit", members, MOST_NODES),
    ...grouped("advance", members, 1),
  ];
}

function partsOf(statements: readonly Statement[]): Statement[][] {
  const parts: Statement[][] = [[]];
  let size = 0;
  for (const statement of statements) {
    if (size > 0 && size + statement.nodes.length > MOST_NODES) {
      parts.push([]);
      size = 0;
    }
    parts[parts.length - 1].push(statement);
    size += statement.nodes.length;
  }
  return parts;
}

export function emitLoop(emitter: Emitter, { nodes }: Block): string {
  const { layout } = emitter;
  const { cycles } = nodes[0];
  const names = new Map(nodes.map((node, index) => [node, `v${index}`]));
  const parts = partsOf(statementsOf(nodes.length > MOST_NODES ? closeTogether(nodes) : nodes));
  const whole = parts.length === 1;
  const steps = new Map<Node, number>();
  const [carried, passed, invariants] = [0, 1, 2].map(() => new Map<Node, string>());
  let slots = 0;

  /** A variable that lasts for the whole loop. */
  function slotIn(variables: Map<Node, string>, node: Node): string {
    if (!variables.has(node)) variables.set(node, whole ? `s${slots++}` : `s[${slots++}]`);
    return variables.get(node) as string;
  }

  const stepsAddress = (node: Node): number => layout.reserveIn(steps, node, cycles + 2);
  const stateOf = (carry: Node): string => slotIn(carried, carry);

  function readOutside(node: Node): string {
    const isInvariant = node.varies === 0 && node.value !== 0 && node.value !== 1;
    return isInvariant ? slotIn(invariants, node) : readStored(emitter, node);
  }

  function stores(node: Node): string {
    const name = names.get(node);
    if (isTransient(node)) return steps.has(node) ? `m[${steps.get(node)}+j]=${name};` : "";
    const series = layout.values.has(node) ? `${readStored(emitter, node)}=${name};` : "";
    return passed.has(node) ? `${series}${passed.get(node)}=${name};` : series;
  }

  function emitSteps(inner: readonly Node[], outer: Read): string {
    const local = new Set(inner);
    const read: Read = (node) => {
      if (!isTransient(node)) return outer(node);
      return local.has(node) ? (names.get(node) as string) : `m[${stepsAddress(node)}+j]`;
    };
    const lines = inner.map((node) => {
      const [name, [first, second]] = [names.get(node), node.args];
      if (node.op === "stepSum") return `${name}+=${read(first)};`;
      if (node.op === "stepOfError")
        return `if(${name}<0&&${read(first)}!==${read(first)})${name}=j;`;
      if (node.op === "tunnel") return `const ${name}=m[${stepsAddress(node)}+j];`;
      if (node.op !== "tunnelEnd")
        return `const ${name}=${expressionOf(emitter, node, read)};${stores(node)}`;
      const stay = stepsAddress(first);
      return `const ${name}=(j===0?${read(second)}:m[${stay - 1}+j])+(j===k?m[${stay}+j]:0);${stores(node)}`;
    });
    const sums = inner.filter(isReduction);
    const starts = sums.map((node) => `let ${names.get(node)}=${node.op === "stepSum" ? 0 : -1};`);
    return `${starts.join("")}for(let j=0;j<=k;j++){${lines.join("\n")}}${sums.map(stores).join("")}`;
  }

  function emitStatement({ kind, nodes: own }: Statement, read: Read): string {
    const [node] = own;
    if (kind === "steps") return emitSteps(own, read);
    if (kind === "value") {
      const value = node.op === "carry" ? stateOf(node) : expressionOf(emitter, node, read);
      return `const ${names.get(node)}=${value};${stores(node)}`;
    }
    if (kind === "exit") {
      const kept = own.filter((member) => layout.finals.has(member));
      const lines = kept.map((member) => `m[${layout.finals.get(member)}]=${stateOf(member)};`);
      return `if(k===${cycles}){${lines.join("")}${whole ? "return" : ""}}`;
    }
    const [next, entrants] = node.next as readonly Node[];
    if (node.op === "carry") return `${stateOf(node)}=${read(next)};`;
    const [to, from] = [stepsAddress(node), stepsAddress(next)];
    return `m.copyWithin(${to + 1},${from},${from + 1}+k);m[${to}]=${read(entrants)};`;
  }

  const bodies = parts.toReversed().map((part) => {
    const defined = part.filter(({ kind }) => kind === "value" || kind === "steps");
    const local = new Set(defined.flatMap((statement) => statement.nodes));
    const read: Read = (node) => {
      if (!names.has(node) || node.varies === BY_STEP) return readOutside(node);
      return local.has(node) ? (names.get(node) as string) : slotIn(passed, node);
    };
    const lines = part.toReversed().map((statement) => emitStatement(statement, read));
    return lines.reverse().join("\n");
  });
  bodies.reverse();

  const starts = nodes
    .filter(({ next }) => next)
    .map((member) => {
      const first = readStored(emitter, member.args[0]);
      if (member.op === "tunnel") return `m[${stepsAddress(member)}]=${first};`;
      return `${whole ? "let " : ""}${stateOf(member)}=${first};`;
    });
  const loads = [...invariants].map(
    ([node, name]) => `${whole ? "const " : ""}${name}=${readStored(emitter, node)};`,
  );
  const functions = whole
    ? []
    : [
        `const s=new Float64Array(${Math.max(slots, FEWEST_SLOTS)});`,
        ...bodies.map((body, index) => `function part${index}(m,k){${body}}\n`),
      ];
  const body = whole ? bodies[0] : bodies.map((_, index) => `part${index}(m,k);`).join("");
  const setUp = [...loads, ...starts].join("");
  return `${functions.join("")}return function(m){${setUp}\nfor(let k=0;k<=${cycles};k++){${body}}}`;
}
