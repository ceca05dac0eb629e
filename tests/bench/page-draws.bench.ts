// How the page's PSA follows edits to the oncology example, with its 1,000 draws.
import { expect, test } from "vitest";
import { row, selectCell } from "../browser/drive";
import { example, upToDate } from "../browser/results";
import { useApp } from "../browser/sample";

const [FRAMES, WARM_UP] = [240, 60];
const open = useApp();

/** Runs in the page: moves a slider at each frame, as a pointer does, and notes which show a new plane. */
async function dragByFrames(slider, frames) {
  const view = document.querySelector("overview-view");
  const box = view.querySelector('.chart-box[aria-label="Cost-effectiveness plane"]');
  const [min, max, start] = [slider.min, slider.max, slider.value].map(Number);
  const shown = [];
  let cloud = box.querySelector("canvas");
  for (let frame = 0; frame < frames; frame++) {
    const at = await new Promise(requestAnimationFrame);
    // To and fro, by a few of its steps at a time.
    const swing = 2 * Math.abs(((frame / 61.3 + 0.75) % 1) * 2 - 1) - 1;
    const last = slider.value;
    slider.value = start + 0.4 * (max - min) * swing;
    // At a turn it may land on the same step, and so bring no edit.
    if (slider.value === last) slider.stepUp();
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    // Observers of size are told after the frame's last script, just before it is painted.
    await new Promise((resolve) => {
      const observer = new ResizeObserver(() => resolve(observer.disconnect()));
      observer.observe(document.body);
    });
    const before = cloud;
    cloud = box.querySelector("canvas");
    shown.push({ at, moved: cloud !== before, draws: view.plane.state.value.plane.draws });
  }
  slider.dispatchEvent(new Event("pointerup"));
  return shown;
}

/** Runs in the page: from an edit to the end of the frame that shows its first draws. */
async function timeFirstDraws([cell, formula]) {
  const view = document.querySelector("overview-view");
  const box = view.querySelector('.chart-box[aria-label="Cost-effectiveness plane"]');
  const [old, start] = [view.plane.state.value, performance.now()];
  view.workbench.set(["cells", cell, "formula"], formula);
  await new Promise((resolve) => {
    const observer = new MutationObserver(
      () => view.plane.state.value !== old && resolve(observer.disconnect()),
    );
    observer.observe(box, { childList: true });
  });
  const { draws } = view.plane.state.value.plane;
  await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
  return { elapsed: performance.now() - start, draws };
}

test("a drag of a price, and a heavy edit", async () => {
  const page = await open(example("trial-to-model"));
  await upToDate(page);
  await selectCell(page, "c_treatment");
  const slider = row(page, "c_treatment").getByRole("slider");
  const frames = (await slider.evaluate(dragByFrames, WARM_UP + FRAMES)).slice(WARM_UP);
  await upToDate(page);
  const moved = frames.filter((frame) => frame.moved);
  const whole = moved.filter(({ draws }) => draws === 1000);
  const rate = (1000 * (FRAMES - 1)) / (frames.at(-1).at - frames[0].at);
  expect(whole.length).toBeGreaterThan(0);

  const edits = [];
  for (let edit = 1; edit <= 9; edit++) {
    edits.push(await page.evaluate(timeFirstDraws, ["wane_over", String(3 + edit / 4)]));
    await upToDate(page);
  }
  const times = edits.map(({ elapsed }) => Math.round(elapsed)).sort((a, b) => a - b);
  console.log(
    [
      `Drag of c_treatment (target all): the full plane moves in ${whole.length} of ${FRAMES} frames, at ${rate.toFixed(0)} frames a second; ${moved.length - whole.length} show part of it`,
      `Edit to wane_over, to its first painted draws (target 200 ms): median ${times[4]} ms, worst ${times[8]} ms, with ${Math.min(...edits.map(({ draws }) => draws))} draws or more`,
    ].join("\n"),
  );
});
