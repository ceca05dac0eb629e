import { byStateOf } from "../analysis/by-state";
import { lifeYearsOf } from "../analysis/life-years";
import { query } from "./query";

export const CHECK_QUERIES = {
  byState: query(byStateOf),
  lifeYears: query(lifeYearsOf),
};
