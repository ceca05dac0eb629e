import { html, type PropertyValues, type TemplateResult } from "lit";
import { customElement, property } from "lit/decorators.js";
import { type Domains, domainsOf, leastHeightOf } from "../../src/charts/figure";
import { menuButton } from "../common/menu";
import { LightElement } from "../state/light-element";
import { afterFrame } from "./after-frame";
import "./figure.css";
import { redraw } from "./redraw";
import { type Draw, savePng, saveSvg } from "./save-chart";

/** During a drag, a chart rests for this many times as long as it took to draw, up to a limit. */
const REST_RATIO = 12;
const LONGEST_REST_MILLISECONDS = 120;

/** Fills its box with a chart, and offers it as SVG and PNG. Give it a size in CSS. */
@customElement("chart-frame")
export class ChartFrame extends LightElement {
  /** A new function redraws the chart. */
  @property({ attribute: false }) draw: Draw | undefined;
  /** What the chart is, in a few words: it names the button and the saved file. */
  @property() name = "Chart";
  /** The label of the scenario that it is of, which stands on it and in its file's name. */
  @property({ attribute: false }) scenario: string | undefined;
  /** Passes the last chart's `domains` to `draw`, so that axes hold still during a drag. */
  @property({ type: Boolean }) hold = false;
  /** During a drag it takes no rests, and is drawn in the very frame that brings its result. It has no listeners. */
  @property({ attribute: false }) everyFrame = false;

  private size = { width: 0, height: 0 };
  private domains: Domains | undefined;
  private restsUntil = 0;
  private rest: ReturnType<typeof setTimeout> | undefined;
  private readonly observer = new ResizeObserver(([{ contentRect }]) => {
    // Asking the element for its size would force a layout for every chart.
    this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
    this.schedule();
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.observer.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.observer.disconnect();
  }

  protected override render(): TemplateResult {
    const { draw, name, scenario } = this;
    return html`<div class="chart-box" role="group" aria-label=${name}></div>
      ${
        draw &&
        menuButton({
          label: `Save chart: ${name}`,
          icon: "download",
          iconOnly: true,
          className: "icon-button small chart-save",
          items: () => [
            { label: "Save as SVG", run: () => saveSvg(draw, name, scenario) },
            { label: "Save as PNG", run: () => void savePng(draw, name, scenario) },
          ],
        })
      }`;
  }

  protected override updated(changed: PropertyValues): void {
    // The start of a drag changes nothing that is drawn.
    if (this.hold && changed.size === 1 && changed.has("hold")) return;
    // A drag's results come at the start of a frame, so to ask for one would lose a frame.
    if (this.hold && this.everyFrame) this.paint();
    else this.schedule();
  }

  private schedule(): void {
    this.ariaBusy = "true";
    clearTimeout(this.rest);
    const wait = this.hold ? this.restsUntil - performance.now() : 0;
    if (wait > 0) this.rest = setTimeout(() => afterFrame(this.paint), wait);
    else afterFrame(this.paint);
  }

  private readonly paint = (): void => {
    this.ariaBusy = null;
    const box = this.querySelector<HTMLElement>(".chart-box");
    const { width, height } = this.size;
    if (!box || !this.isConnected || width === 0 || height === 0) return;
    const began = performance.now();
    const domains = this.hold ? this.domains : undefined;
    const chart = this.draw?.({ width, height, vector: false, domains, scenario: this.scenario });
    if (!chart) return box.replaceChildren();
    this.domains = domainsOf(chart);
    this.style.setProperty("--least-height", `${leastHeightOf(chart)}px`);
    // A large diagram keeps its text legible and scrolls instead.
    const scrolls =
      Number(chart.getAttribute("width")) > width || Number(chart.getAttribute("height")) > height;
    box.classList.toggle("scrolls", scrolls);
    box.tabIndex = scrolls ? 0 : -1;
    // Plot's own style sheet would restyle every chart on the page; figure.css has its rules.
    chart.querySelector("style")?.remove();
    // Frees the old points' pixels now, and not in a garbage collection.
    for (const canvas of box.querySelectorAll("canvas")) canvas.width = 0;
    if (this.hold && this.everyFrame && box.firstChild) return redraw(box.firstChild, chart);
    box.replaceChildren(chart);
    // Laid out now, so that the cost does not fall on the frame that also handles a drag.
    chart.getBoundingClientRect();
    const now = performance.now();
    this.restsUntil = now + Math.min(REST_RATIO * (now - began), LONGEST_REST_MILLISECONDS);
  };
}
