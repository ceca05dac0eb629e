import { readModel } from "../model/read";
import type { Content } from "./database";

export function contentOf(source: string): Content {
  return { model: readModel(source), source };
}
