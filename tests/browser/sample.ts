import { afterAll, afterEach, beforeAll, expect } from "vitest";
import type { BrowserContextOptions } from "playwright-core";
import { openModel } from "./drive";
import { type App, startApp, type TestPage } from "./harness";

/** Small enough to check by hand: the total is 200 under usual care and 700 with the drug. */
export const SAMPLE = `qalyx: 1
title: Sample
strategies: { usual: Usual care, drug: New drug }
decision: { cost: total, effect: qalys, wtp: 20000 }
psa: { draws: 200 }
scenarios:
  cheap: { label: Generic price, cells: { price: 100 } }
cells:
  visits: { formula: 4, label: Visits a year, section: Inputs }
  fee: { formula: 50, label: Fee for a visit, section: Inputs }
  price: { formula: 500, section: Inputs }
  utility: { formula: "BETA(mean=0.8, se=0.05)", section: Inputs }
  care: { formula: visits * fee, section: Totals }
  total: { formula: 'care + IF(strategy = "drug", price, 0)', section: Totals }
  qalys: { by_strategy: { usual: utility, drug: utility + 0.1 }, section: Totals }
`;

/** Starts the app for a test file. Each page it opens must end its test without a console error. */
export function useApp() {
  let app: App;
  const pages: TestPage[] = [];
  beforeAll(async () => void (app = await startApp()));
  afterAll(() => app?.close());
  afterEach(async () => {
    const used = pages.splice(0);
    await Promise.all(used.map((page) => page.context().close()));
    expect(used.flatMap(({ errors }) => errors)).toEqual([]);
  });
  return async (text = SAMPLE, options?: BrowserContextOptions) => {
    const page = await app.newPage(options);
    pages.push(page);
    page.setDefaultTimeout(20_000);
    await page.goto(app.url);
    await openModel(page, text);
    return page;
  };
}

/** Retries until it holds, since values come from a worker. */
export function eventually<T>(read: () => Promise<T>) {
  return expect.poll(read, { timeout: 20_000 });
}
