import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Inbox } from "../../src/browser/inbox";

const [VERDICT, PLANE] = [1, 2];
const result = (id, revision, sameValue = false) => ({ type: "state", id, revision, sameValue });
const resultsOf = (...revisions) =>
  revisions.flatMap((revision) => [result(VERDICT, revision), result(PLANE, revision)]);

let frames: (() => void)[];
beforeEach(() => {
  frames = [];
  vi.useFakeTimers();
  vi.stubGlobal("requestAnimationFrame", (callback) => frames.push(callback));
  vi.stubGlobal("cancelAnimationFrame", (id) => (frames[id - 1] = () => {}));
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** `frame` paints one, and gives the revisions of the planes that the page was handed since the last. */
function opened(edits: number) {
  const received = [];
  const inbox = new Inbox((message) => received.push(message));
  for (let edit = 0; edit < edits; edit++) inbox.noteEdit();
  let [painted, seen] = [0, 0];
  function frame() {
    for (const due = frames.length; painted < due;) frames[painted++]();
    return received
      .slice(seen, (seen = received.length))
      .flatMap(({ id, revision }) => (id === PLANE ? revision : []));
  }
  return { inbox, received, frame, add: (messages) => messages.forEach((one) => inbox.add(one)) };
}

test("one edit's results are handed over together, and wait for no frame", () => {
  const { add, received } = opened(1);
  add(resultsOf(1, 2));
  expect(received).toEqual([]);
  vi.advanceTimersByTime(0);
  expect([received, frames]).toEqual([resultsOf(1, 2), []]);
});

test("in a drag, two results that come together are shown in a frame each", () => {
  const { add, frame, received } = opened(2);
  add(resultsOf(1, 2));
  expect([frame(), frame(), frame()]).toEqual([[1], [2], []]);
  expect(received).toEqual(resultsOf(1, 2));
});

test("a message that brings no new value holds nothing back", () => {
  const { add, frame } = opened(2);
  add([result(VERDICT, 1, true), ...resultsOf(1)]);
  expect(frame()).toEqual([1]);
});

test("a drag never trails by more than three edits", () => {
  const { add, frame } = opened(2);
  add(resultsOf(1, 2, 3, 4, 5, 6));
  expect([frame(), frame(), frame()]).toEqual([[1, 2, 3, 4], [5], [6]]);
});

test("a page that paints no frame still gets every result", () => {
  const { add, received } = opened(2);
  add(resultsOf(1, 2, 3));
  vi.advanceTimersByTime(110);
  expect(received).toEqual(resultsOf(1, 2, 3));
});

test("what a stopped session's worker sent is dropped", () => {
  const { add, frame, inbox } = opened(2);
  add(resultsOf(1, 2));
  frame();
  inbox.clear();
  expect(frame()).toEqual([]);
});
