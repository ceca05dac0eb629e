import { type Body, isList, type Node, sizeOf } from "../../ir/node";
import { codeOf } from "../../ir/operations";
import { patientSource } from "../simulation/emit-patients";
import { Branches } from "./branches";
import { Echoes } from "./echoes";
import { DRAW_ADDRESS, type Layout, SEED_ADDRESS } from "./layout";
import type { Block, Wiring } from "./schedule";

export interface Emitter {
  readonly layout: Layout;
  readonly wiring: Wiring;
  /** Weighings that are written as plain products. */
  readonly products: ReadonlySet<Node>;
}

export type Read = (node: Node) => string;

/** Prints from the end, so that a value has an address by the time it is written only if it is read. */
export function lastFirst<T>(items: readonly T[], print: (item: T) => string): string[] {
  return items.toReversed().map(print).reverse();
}

/** A node that the block in hand does not compute. In loops, `k` is the cycle and `j` the step. */
export function readStored({ layout }: Emitter, node: Node): string {
  if (node.value === 0 || node.value === 1) return String(node.value);
  if (node.op === "seed") return `m[${SEED_ADDRESS}]`;
  if (node.op === "draw") return `m[${DRAW_ADDRESS}]`;
  if (node.op === "cycle") return "k";
  if (node.op === "step") return "j";
  // Other constants stay out of the code, so that changing one reuses what V8 has optimised.
  return `m[${layout.addressOf(node)}${["", "+k", "+j"][node.varies]}]`;
}

export function expressionOf(emitter: Emitter, node: Node, read: Read): string {
  const { layout, wiring, products } = emitter;
  const twin = wiring.twinOf?.(node);
  if (twin) return read(twin);
  const [source, ...rest] = node.args;
  const address = (): string => String(layout.addressOf(source));
  if (node.op === "scan")
    return codeOf(node, ["m", address(), `${sizeOf(source)}`, ...rest.map(read)]);
  if (node.bodies)
    return codeOf(node, [
      ...node.bodies.map((body) => functionOf(emitter, body, read)),
      read(source),
    ]);
  if (node.op !== "at")
    return codeOf(products.has(node) ? { op: "multiply" } : node, wiring.argsOf(node).map(read));
  if (source.op === "carry" && rest[0].value === source.cycles && !wiring.isGiven(source))
    return `m[${layout.reserveIn(layout.finals, source, 1)}]`;
  const position = read(rest[0]);
  return source.op === "cycle" ? position : codeOf(node, [address(), position]);
}

/** How deep bodies nest in this one. Its names carry that, so no inner name hides one of them. */
function depthOf({ nodes }: Body): number {
  return Math.max(-1, ...nodes.flatMap(({ bodies = [] }) => bodies.map(depthOf))) + 1;
}

/** The name of a body's variable, its statements, and its value. */
function partsOf(emitter: Emitter, body: Body, outer: Read): [string, string, string] {
  const prefix = `$${depthOf(body)}_`;
  const names = new Map([body.variable, ...body.nodes].map((node, at) => [node, prefix + at]));
  const read: Read = (node) => names.get(node) ?? outer(node);
  const branches = new Branches(body.nodes, (node) => node === body.result);
  const lines = body.nodes.map((node) => {
    const code = branches.skipping(node, expressionOf(emitter, node, read), read);
    return `const ${read(node)}=${code};`;
  });
  return [read(body.variable), lines.join(""), read(body.result)];
}

function functionOf(emitter: Emitter, body: Body, outer: Read): string {
  const [variable, lines, result] = partsOf(emitter, body, outer);
  return `${variable}=>{${lines}return ${result}}`;
}

function listOf(emitter: Emitter, node: Node, read: Read): string {
  const [address, size] = [emitter.layout.addressOf(node), sizeOf(node)];
  if (node.op === "list")
    return node.args.map((entry, index) => `m[${address + index}]=${read(entry)};`).join("");
  if (node.op === "workbook")
    return `runtime.runWorkbook(m,${node.args.slice(1).map((list) => emitter.layout.addressOf(list))},${address});`;
  if (node.op === "runningSums")
    return `runtime.runningSums(m,${emitter.layout.addressOf(node.args[0])},${size - 1},${address});`;
  const [row, lines, result] = partsOf(emitter, (node.bodies as readonly Body[])[0], read);
  return `for(let ${row}=0;${row}<${size};${row}++){${lines}m[${address}+${row}]=${result}}`;
}

/** A block with no loop, or with one over tunnel steps alone. */
export function emitStraight(emitter: Emitter, { varies, nodes }: Block): string {
  const names = new Map(nodes.map((node, index) => [node, `v${index}`]));
  const read: Read = (node) => names.get(node) ?? readStored(emitter, node);
  let slots = 0;
  const own = varies ? nodes.filter((node) => !emitter.wiring.twinOf?.(node)) : [];
  const echoes = new Echoes(own, () => `s${slots++}`);
  const lines = nodes.map((node) => {
    if (node.plan) {
      // Linked apart, so that every program shares one warm copy.
      const loop = `runtime.link(${JSON.stringify(patientSource(node.plan))})`;
      const [result, ...addresses] = [node, ...node.args].map((own) =>
        emitter.layout.addressOf(own),
      );
      return `runtime.simulate(${loop},m,[${addresses}],${result},${node.plan.outcomes.length});`;
    }
    if (isList(node)) return listOf(emitter, node, read);
    const store = emitter.layout.values.has(node) ? `${readStored(emitter, node)}=` : "";
    const code = echoes.recalling(node, expressionOf(emitter, node, read), read);
    return `const ${names.get(node)}=${store}${code};${echoes.remembering(node, read)}`;
  });
  const body = lines.join("\n");
  return `return function(m){${varies ? `${echoes.opening("let ")}for(let j=0;j<=${nodes[0].cycles};j++){${body}}` : body}}`;
}

function calleesOf({ callee, bodies = [] }: Node): string[] {
  return [...(callee ? [callee] : []), ...bodies.flatMap(({ nodes }) => nodes.flatMap(calleesOf))];
}

/** Names the runtime functions that a block calls. */
export function importsOf({ nodes }: Block): string {
  const callees = new Set(nodes.flatMap(calleesOf));
  return `"use strict";const{${[...callees].join(",")}}=runtime;\n`;
}
