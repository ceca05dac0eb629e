// Prints the inner loops over tunnel steps.
import { BY_STEP, isTransient, type Node } from "../../ir/node";
import { codeOf, isReduction, OPERATIONS } from "../../ir/operations";
import { type Emitter, expressionOf, type Read, readStored } from "../codegen/emit";
import { ConvolutionEmitter } from "./emit-convolution";
import { LaneEmitter } from "./emit-lanes";
import { Places } from "./places";
import { entrantsOf, isFed, stayOf, type Sweep, type Track } from "./sweeps";

/** Fewer do not repay the compiling of WebAssembly. */
const FEWEST_CYCLES_IN_LANES = 200;

export class SweepEmitter {
  readonly lanes: LaneEmitter;
  private readonly convolutions: ConvolutionEmitter;
  private readonly places: Places;

  constructor(
    private readonly emitter: Emitter,
    cycles: number,
    private readonly nameOf: (node: Node) => string,
    /** Values by step that another sweep reads. */
    private readonly kept: ReadonlySet<Node>,
  ) {
    this.places = new Places(emitter.layout, cycles);
    this.lanes = new LaneEmitter(emitter, this.places, nameOf, kept);
    this.convolutions = new ConvolutionEmitter(emitter, this.places, nameOf);
  }

  /** What runs before the first cycle. */
  opening(sweeps: readonly Sweep[]): string[] {
    const lines = sweeps.flatMap((sweep) => {
      const { track, updates, convolves } = sweep;
      if (!track || !updates) return [];
      const first = readStored(this.emitter, track.tunnel.args[0]);
      const start = `m[${this.places.newest(track)}]=${first};m[${this.places.latestEntry(track)}]=0;`;
      return convolves
        ? `${start}if(${this.convolutions.isLong(track)}){${this.convolutions.opening(sweep)}}`
        : start;
    });
    return [...this.convolutions.reserving(), ...lines];
  }

  /** Lets the cycle's entrants into a track. */
  admit(track: Track, read: Read): string {
    const entrants = read(entrantsOf(track.tunnel));
    return `m[${this.places.newest(track) - 1}-k]=${entrants};if(${entrants}!==0)m[${this.places.latestEntry(track)}]=k+1;`;
  }

  /** Declares the sweep's sums, and computes them. */
  sweep(sweep: Sweep, outer: Read): string {
    const starts = sweep.nodes
      .filter(isReduction)
      .map((sum) => `let ${this.nameOf(sum)}=${OPERATIONS[sum.op].start};`);
    const stepped = `{${this.stepped(sweep, outer)}}`;
    if (!sweep.convolves) return starts.join("") + stepped;
    const test = this.convolutions.isLong(sweep.track as Track);
    return `${starts.join("")}if(${test}){${this.convolutions.sums(sweep, outer)}}else${stepped}`;
  }

  private stepped(sweep: Sweep, outer: Read): string {
    const { nodes, lasts, track, updates } = sweep;
    const local = new Set(nodes);
    // The loop writes to memory, so V8 would load these again at each step.
    const fixed = new Map<Node, string>();
    const read: Read = (node) => {
      if (local.has(node)) return this.nameOf(node);
      if (isTransient(node)) return `m[${this.places.addressOf(node)}+j]`;
      if (node.varies === BY_STEP) return outer(node);
      if (!fixed.has(node)) fixed.set(node, `f${fixed.size}`);
      return fixed.get(node) as string;
    };
    const end = nodes.find(({ op }) => op === "tunnelEnd");
    // Even and odd steps take turns at a sum's two halves, as they do in lanes.
    const isLong = this.places.cycles >= FEWEST_CYCLES_IN_LANES;
    const halved = nodes.filter(({ op }) => isLong && op === "stepSum");
    const lines = nodes.map((node) => {
      const [name, first] = [this.nameOf(node), node.args[0]];
      if (halved.includes(node))
        return `${codeOf(node, [name, read(first)])}{const next=${name}_;${name}_=${name};${name}=next}`;
      if (isReduction(node)) return codeOf(node, [name, read(first)]);
      if (node.op === "tunnel") return `const ${name}=m[at+j];`;
      if (node === end)
        return `const ${name}=before+(j===last?${read(first)}:0);before=${read(first)};`;
      const store = this.kept.has(node) ? `m[${this.places.addressOf(node)}+j]=` : "";
      return `const ${name}=${store}${expressionOf(this.emitter, node, read)};`;
    });
    const pooled = lasts.length ? `Math.max(${lasts.map(outer)})|0` : "k+1";
    let [head, first, tail] = [`const pooled=${pooled},last=k<pooled?k:pooled;`, "0", ""];
    if (track) {
      head += `const at=${this.places.newest(track)}-k;`;
      // Steps that nobody has entered since are empty.
      if (track.last && !isFed(track.tunnel))
        first = `Math.min(last,k-(m[${this.places.latestEntry(track)}]|0))`;
      if (end) [head, first] = [`${head}let before=${read(end.args[1])};`, `before!==0?0:${first}`];
      if (updates) {
        lines.push(`m[at+j]=${read(stayOf(track.tunnel))};`);
        tail = "if(k>=pooled)m[at+last-1]+=m[at+last];";
      }
    }
    const loads = [...fixed].map(([node, name]) => `const ${name}=${outer(node)};`);
    const halves = halved.map((sum) => `let ${this.nameOf(sum)}_=0;`);
    const wholes = halved.map(this.nameOf).map((sum) => `${sum}+=${sum}_;`);
    const most = isLong && !sweep.convolves ? this.lanes.sweep(sweep, read) : "";
    const steps = `let j=${first};${most}for(;j<=last;j++){${lines.join("\n")}}`;
    return [...loads, ...halves, head, steps, ...wholes, tail].join("");
  }
}
