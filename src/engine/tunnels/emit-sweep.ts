// Prints the inner loops over tunnel steps. A track lies in memory by cycle of entry, newest first,
// so that those who stay move on a step without being copied.
import { BY_STEP, isTransient, type Node } from "../../ir/node";
import { codeOf, isReduction, OPERATIONS } from "../../ir/operations";
import { type Emitter, expressionOf, type Read, readStored } from "../codegen/emit";
import { entrantsOf, factorsOf, isFed, stayOf, type Sweep, type Track } from "./sweeps";
import { TILE } from "./tiles";

/** A tunnel is pooled, and not convolved, if it has fewer steps than this share of the cycles. */
const POOLED_SHARE = 1 / 16;

export class SweepEmitter {
  private readonly addresses = new Map<object, number>();
  private readonly aheads = new Map<Node, number>();
  /** The place of each sum's weights, and of the entrants that a sweep has at a cycle's start or end. */
  private readonly series = new Map<Node | string, number>();

  constructor(
    private readonly emitter: Emitter,
    private readonly cycles: number,
    private readonly nameOf: (node: Node) => string,
    /** Values by step that another sweep reads. */
    private readonly kept: ReadonlySet<Node>,
  ) {}

  /** What runs before the first cycle. */
  opening(sweeps: readonly Sweep[]): string[] {
    const lines = sweeps.flatMap((sweep) => {
      const { track, updates, convolves } = sweep;
      if (!track || !updates) return [];
      const first = readStored(this.emitter, track.tunnel.args[0]);
      const start = `m[${this.newest(track)}]=${first};m[${this.latestEntry(track)}]=0;`;
      return convolves ? `${start}if(${this.isLong(track)}){${this.weights(sweep)}}` : start;
    });
    const { size } = this.series;
    return size ? [`runtime.reserveSeries(${size},${this.cycles});`, ...lines] : lines;
  }

  /** Lets the cycle's entrants into a track. */
  admit(track: Track, read: Read): string {
    const entrants = read(entrantsOf(track.tunnel));
    return `m[${this.newest(track) - 1}-k]=${entrants};if(${entrants}!==0)m[${this.latestEntry(track)}]=k+1;`;
  }

  /** Declares the sweep's sums, and computes them. */
  sweep(sweep: Sweep, outer: Read): string {
    const starts = sweep.nodes
      .filter(isReduction)
      .map((sum) => `let ${this.nameOf(sum)}=${OPERATIONS[sum.op].start};`);
    const stepped = `{${this.stepped(sweep, outer)}}`;
    if (!sweep.convolves) return starts.join("") + stepped;
    const test = this.isLong(sweep.track as Track);
    return `${starts.join("")}if(${test}){${this.convolved(sweep, outer)}}else${stepped}`;
  }

  private stepped({ nodes, lasts, track, updates }: Sweep, outer: Read): string {
    const local = new Set(nodes);
    // The loop writes to memory, so V8 would load these again at each step.
    const fixed = new Map<Node, string>();
    const read: Read = (node) => {
      if (local.has(node)) return this.nameOf(node);
      if (isTransient(node)) return `m[${this.addressOf(node)}+j]`;
      if (node.varies === BY_STEP) return outer(node);
      if (!fixed.has(node)) fixed.set(node, `f${fixed.size}`);
      return fixed.get(node) as string;
    };
    const end = nodes.find(({ op }) => op === "tunnelEnd");
    const lines = nodes.map((node) => {
      const [name, first] = [this.nameOf(node), node.args[0]];
      if (isReduction(node)) return codeOf(node, [name, read(first)]);
      if (node.op === "tunnel") return `const ${name}=m[at+j];`;
      if (node === end)
        return `const ${name}=before+(j===last?${read(first)}:0);before=${read(first)};`;
      const store = this.kept.has(node) ? `m[${this.addressOf(node)}+j]=` : "";
      return `const ${name}=${store}${expressionOf(this.emitter, node, read)};`;
    });
    const pooled = lasts.length ? `Math.max(${lasts.map(outer)})|0` : "k+1";
    let [head, first, tail] = [`const pooled=${pooled},last=k<pooled?k:pooled;`, "0", ""];
    if (track) {
      head += `const at=${this.newest(track)}-k;`;
      // Steps that nobody has entered since are empty.
      if (track.last && !isFed(track.tunnel))
        first = `Math.min(last,k-(m[${this.latestEntry(track)}]|0))`;
      if (end) [head, first] = [`${head}let before=${read(end.args[1])};`, `before!==0?0:${first}`];
      if (updates) {
        lines.push(`m[at+j]=${read(stayOf(track.tunnel))};`);
        tail = "if(k>=pooled)m[at+last-1]+=m[at+last];";
      }
    }
    const loads = [...fixed].map(([node, name]) => `const ${name}=${outer(node)};`);
    return `${loads.join("")}${head}for(let j=${first};j<=last;j++){${lines.join("\n")}}${tail}`;
  }

  /** Follows one entrant through the steps, for the weights of each sum and the share left. */
  private weights({ nodes, track }: Sweep): string {
    const { emitter, cycles } = this;
    const { tunnel } = track as Track;
    const weighed = (term: Node): string =>
      factorsOf(term)
        .slice(1)
        .map((factor) => `x=${codeOf({ op: "weigh" }, ["x", readStored(emitter, factor)])};`)
        .join("");
    const sums = nodes.filter(isReduction);
    const lines = sums.map((sum) => `x=left;${weighed(sum.args[0])}m[${this.addressOf(sum)}+j]=x;`);
    const left = this.addressOf(nodes);
    const stays = `x=left;${weighed(stayOf(tunnel))}m[${left + 1}+j]=left=x;`;
    const opens = sums.map(
      (sum) => `runtime.openWeights(${this.indexOf(sum)},${this.addressOf(sum)});`,
    );
    return `m[${left}]=1;for(let j=0,left=1,x=0;j<=${cycles};j++){${lines.join("")}${stays}}${opens.join("")}`;
  }

  /** The track then holds only entrants. Those of this tile are summed here, and the rest ahead. */
  private convolved({ nodes, track }: Sweep, read: Read): string {
    const { tunnel } = track as Track;
    const [began, left] = [readStored(this.emitter, tunnel.args[0]), this.addressOf(nodes)];
    const sides = [false, true].map((atEnd) => {
      const newest = `${this.newest(track as Track) - Number(atEnd)}-k`;
      const sums = nodes
        .filter((node) => isReduction(node) && (factorsOf(node.args[0])[0] !== tunnel) === atEnd)
        .map((sum) => ({
          name: this.nameOf(sum),
          index: this.indexOf(sum),
          weights: this.addressOf(sum),
          ahead: this.emitter.layout.reserveIn(this.aheads, sum, TILE),
        }));
      if (sums.length === 0) return "";
      const entrants = this.indexOf(newest);
      const each = (code: (sum: (typeof sums)[number]) => string): string =>
        sums.map(code).join("");
      // At the cycle's end, those who began in the state are a step behind the survival they have had.
      const first = `if(${began}!==0&&m[${left + 1}+k]!==0){const share=${began}*(m[${left + 1}+k]/m[${left}+k]);`;
      return [
        atEnd ? `m[${newest}]=${read(entrantsOf(tunnel))};` : "",
        `if(lane===0){runtime.admitTile(${entrants},k,m,${newest});`,
        `${each(({ index, ahead }) => `runtime.sumAhead(${entrants},${index},k,m,${ahead});`)}}`,
        each(({ name, ahead }) => `${name}=m[${ahead}+lane];`),
        `for(let j=lane;j>=0;j--){const amount=m[${newest}+j];${each(({ name, weights }) => `${name}+=amount*m[${weights}+j];`)}}`,
        each(
          ({ name, weights }) =>
            `if(${name}!==${name})${name}=+runtime.sumWithErrors(k,m,${newest},${weights});`,
        ),
        atEnd ? `${first}${each(({ name, weights }) => `${name}+=share*m[${weights}+k];`)}}` : "",
      ].join("\n");
    });
    return `const lane=k&${TILE - 1};${sides.join("")}`;
  }

  private isLong({ last }: Track): string {
    return `${readStored(this.emitter, last as Node)}>=${Math.ceil(POOLED_SHARE * this.cycles)}`;
  }

  private indexOf(owner: Node | string): number {
    if (!this.series.has(owner)) this.series.set(owner, this.series.size);
    return this.series.get(owner) as number;
  }

  /** Room for a number at each step and the next, and for one before them. */
  private addressOf(owner: object): number {
    return this.emitter.layout.reserveIn(this.addresses, owner, this.cycles + 3) + 1;
  }

  /** The address of step 0 in the first cycle. It falls by one in each cycle. */
  private newest(track: Track): number {
    return this.addressOf(track) + this.cycles;
  }

  /** Holds the latest cycle at whose start somebody was at step 0. */
  private latestEntry(track: Track): number {
    return this.newest(track) + 1;
  }
}
