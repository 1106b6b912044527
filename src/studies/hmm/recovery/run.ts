import type { Addition } from "../../additions.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { HmmCase } from "../schema.ts";

export function recoverStresses(_document: HmmCase, _solution: MacroSolution): Addition {
  return {};
}
