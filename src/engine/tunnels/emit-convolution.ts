// Prints a sweep whose sums are convolutions.
import type { Node } from "../../ir/node";
import { codeOf, isReduction } from "../../ir/operations";
import { type Emitter, type Read, readStored } from "../codegen/emit";
import type { Places } from "./places";
import { entrantsOf, factorsOf, stayOf, type Sweep, type Track } from "./sweeps";
import { TILE } from "./tiles";

/** A tunnel is pooled, and not convolved, if it has fewer steps than this share of the cycles. */
const POOLED_SHARE = 1 / 16;

export class ConvolutionEmitter {
  private readonly aheads = new Map<Node, number>();
  /** The place of each sum's weights, and of the entrants that a sweep has at a cycle's start or end. */
  private readonly series = new Map<Node | string, number>();

  constructor(
    private readonly emitter: Emitter,
    private readonly places: Places,
    private readonly nameOf: (node: Node) => string,
  ) {}

  /** Call last. What must run before any opening. */
  reserving(): string[] {
    const { size } = this.series;
    return size ? [`runtime.reserveSeries(${size},${this.places.cycles});`] : [];
  }

  /** Follows one entrant through the steps, for the weights of each sum and the share left. */
  opening({ nodes, track }: Sweep): string {
    const [{ emitter }, { cycles }] = [this, this.places];
    const { tunnel } = track as Track;
    const weighed = (term: Node): string =>
      factorsOf(term)
        .slice(1)
        .map((factor) => `x=${codeOf({ op: "weigh" }, ["x", readStored(emitter, factor)])};`)
        .join("");
    const sums = nodes.filter(isReduction);
    const lines = sums.map(
      (sum) => `x=left;${weighed(sum.args[0])}m[${this.places.addressOf(sum)}+j]=x;`,
    );
    const left = this.places.addressOf(nodes);
    const stays = `x=left;${weighed(stayOf(tunnel))}m[${left + 1}+j]=left=x;`;
    const opens = sums.map(
      (sum) => `runtime.openWeights(${this.indexOf(sum)},${this.places.addressOf(sum)});`,
    );
    return `m[${left}]=1;for(let j=0,left=1,x=0;j<=${cycles};j++){${lines.join("")}${stays}}${opens.join("")}`;
  }

  /** The track then holds only entrants. Those of this tile are summed here, and the rest ahead. */
  sums({ nodes, track }: Sweep, read: Read): string {
    const { tunnel } = track as Track;
    const [began, left] = [readStored(this.emitter, tunnel.args[0]), this.places.addressOf(nodes)];
    const sides = [false, true].map((atEnd) => {
      const newest = `${this.places.newest(track as Track) - Number(atEnd)}-k`;
      const sums = nodes
        .filter((node) => isReduction(node) && (factorsOf(node.args[0])[0] !== tunnel) === atEnd)
        .map((sum) => ({
          name: this.nameOf(sum),
          index: this.indexOf(sum),
          weights: this.places.addressOf(sum),
          ahead: this.emitter.layout.reserveIn(this.aheads, sum, TILE),
        }));
      if (sums.length === 0) return "";
      const entrants = this.indexOf(newest);
      const each = (code: (sum: (typeof sums)[number]) => string): string =>
        sums.map(code).join("");
      const first = `const share=${began}===0?0:+runtime.startersAt(k,m,${began},${left});if(share!==0){`;
      return [
        atEnd ? `m[${newest}]=${read(entrantsOf(tunnel))};` : "",
        `if(lane===0){runtime.admitTile(${entrants},k,m,${newest});`,
        `${each(({ index, ahead }) => `runtime.sumAhead(${entrants},${index},k,m,${ahead});`)}}`,
        each(({ name, ahead }) => `${name}=m[${ahead}+lane];`),
        `for(let j=lane;j>=0;j--){const amount=m[${newest}+j];${each(({ name, weights }) => `${name}+=amount*m[${weights}+j];`)}}`,
        each(
          ({ name, weights }) =>
            `if(${name}!==${name})${name}=+runtime.sumWithErrors(k,m,${newest},${weights},${left});`,
        ),
        atEnd ? `${first}${each(({ name, weights }) => `${name}+=share*m[${weights}+k];`)}}` : "",
      ].join("\n");
    });
    return `const lane=k&${TILE - 1};${sides.join("")}`;
  }

  /** A test, for the code to make as it runs. */
  isLong({ last }: Track): string {
    return `${readStored(this.emitter, last as Node)}>=${Math.ceil(POOLED_SHARE * this.places.cycles)}`;
  }

  private indexOf(owner: Node | string): number {
    if (!this.series.has(owner)) this.series.set(owner, this.series.size);
    return this.series.get(owner) as number;
  }
}
