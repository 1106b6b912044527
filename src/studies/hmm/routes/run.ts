import type { Addition } from "../../additions.ts";
import type { RunContext } from "../../study.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";

export function compareRoutes(
  _materials: Materials,
  _solution: MacroSolution,
  _context: RunContext,
): Promise<Addition> {
  return Promise.resolve({});
}
