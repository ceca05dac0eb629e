import { byStateOf } from "../analysis/by-state";
import { casesOf } from "../analysis/checks/cases";
import { checksOf } from "../analysis/checks/checks";
import { targetsOf } from "../analysis/checks/targets";
import { lifeYearsOf } from "../analysis/life-years";
import { query } from "./query";

export const CHECK_QUERIES = {
  /** A model that has a scenario applied is checked alone, without the others on top of it. */
  checks: query(async (context, { inScenario }: { inScenario?: boolean }) => {
    const scenarios = inScenario ? [] : [...context.model.scenarios.keys()];
    return checksOf(await casesOf(context, scenarios, context, context.report));
  }),
  targets: query(targetsOf),
  byState: query(byStateOf),
  lifeYears: query(lifeYearsOf),
};
